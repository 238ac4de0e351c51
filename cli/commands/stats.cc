#include "query/reports/stats.h"

#include <limits>

#include "cli/console.h"
#include "cli/row_output.h"
#include "cli/source.h"

namespace marcsift::cli {
namespace {

constexpr std::size_t kCommonest = 15;

class StatsCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               SourceArgument(subject_),
               {"TAG", &tag_, "", "Go into these fields, such as 650 or 33X", {}, true},
               {"--all", &shows_all_, "", "In a table, list every value and not only the commonest"}} +
           rows_.Options() + read_.Options();
  }

  ExitStatus Run() override {
    std::optional<marc::TagSet> tags;
    if (!tag_.empty()) tags = ParseTags("stats", {tag_});
    RowOutput rows(rows_, {subject_, read_.profile.profile, read_.profile.schema, read_.rejects});
    Source source(subject_, read_, {}, {tags.value_or(marc::TagSet::Every()), true, false});
    const query::Stats stats = query::GatherStats(source.engine(), tags);
    if (rows.is_table()) {
      const std::size_t most_lines = shows_all_ ? std::numeric_limits<std::size_t>::max() : kCommonest;
      query::WriteStatsTables(stats, rows.output(), rows.style(), most_lines);
    } else {
      query::WriteStatsRows(stats, rows.writer());
    }
    rows.Finish();
    if (stats.sections.empty()) Note("no record has a field " + tag_);
    return source.Status();
  }

 private:
  std::string tag_;
  bool shows_all_ = false;
  RowOptions rows_;
  ReadOptions read_;
};

}  // namespace

const CommandInfo kStatsCommand{"stats", "Show what the catalog holds, or how one field is used",
                                "marcsift stats catalog.db\n"
                                "marcsift stats catalog.db 650\n"
                                "marcsift stats examples/vendor.mrk -o vendor-stats.xlsx",
                                Make<StatsCommand>};

}  // namespace marcsift::cli
