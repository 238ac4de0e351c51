#include "marcsift/api/stats.h"

#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"

namespace marcsift::cli {
namespace {

class StatsCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               SourceArgument(request_.source.path),
               {"TAG", &request_.tags, "", "Go into these fields, such as 650 or 33X", {}, true},
               {"--all", &request_.all, "", "In a table, list every value and not only the commonest"}} +
           RowOptions(request_.rows) + ReadingOptions(request_.source.reading);
  }

  ExitStatus Run() override {
    RefuseMisplacedArguments(request_.source.path, {});
    const std::int64_t set_aside = api::Stats(request_, MakeContext()).set_aside;
    NoteWritten(request_.rows);
    return StatusAfter(set_aside);
  }

 private:
  api::StatsRequest request_;
};

}  // namespace

const CommandInfo kStatsCommand{"stats", "Show what the catalog holds, or how one field is used",
                                "marcsift stats catalog.db\n"
                                "marcsift stats catalog.db 650\n"
                                "marcsift stats examples/vendor.mrk -o vendor-stats.xlsx",
                                Make<StatsCommand>};

}  // namespace marcsift::cli
