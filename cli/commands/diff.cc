#include "import/diff.h"

#include <fmt/core.h>

#include <map>

#include "cli/console.h"
#include "cli/row_output.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"
#include "store/history.h"

namespace marcsift::cli {
namespace {

using import::ForEachChange;

using query::Cell;

std::string_view FateOf(const import::RecordChange& change) {
  return store::kFateNames[static_cast<std::size_t>(change.fate)];
}

std::string AsText(const import::RecordChange& change, bool has_color) {
  const auto line = [has_color](std::string_view color, const std::string& text) {
    return has_color ? fmt::format("\x1B[{}m{}\x1B[0m\n", color, marc::Printable(text))
                     : marc::Printable(text) + '\n';
  };
  std::string text = line("1", fmt::format("{}: id {}, 001 {}, {}", FateOf(change), change.id,
                                           change.control_number, change.title));
  for (const import::RecordChange::Line& field : change.lines)
    text += line(field.is_added ? "32" : "31", (field.is_added ? "+ " : "- ") + field.text);
  return text + '\n';
}

class DiffCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{{"DB", &subject_, "FILE", "The store"},
                               {"BATCH", &batch_, "", "Its number or name"},
                               {"--by-tag", &is_by_tag_, "", "Give only the count by tag"}} +
           rows_.Options();
  }

  ExitStatus Run() override {
    const std::unique_ptr<store::Store> store = store::Store::OpenToRead(subject_);
    const store::Batch batch = store::FindBatch(*store, batch_);
    store::RequireHistory(batch);
    RowOutput rows(rows_, {subject_});
    const bool lists_rows = !is_by_tag_ && !rows.is_table();
    if (lists_rows) rows.writer().Begin({"id", "001", "record", "change", "tag", "field"});
    ForEachChange(*store, batch, [&](const import::RecordChange& change) {
      Count(change);
      if (!is_by_tag_ && rows.is_table())
        rows.output().Write(AsText(change, rows_.path.empty() && UsesColor()));
      for (std::size_t i = 0; lists_rows && i < change.lines.size(); ++i) {
        const import::RecordChange::Line& line = change.lines[i];
        rows.writer().Write({Cell::Number(change.id), Cell::Text(change.control_number),
                             Cell::Text(FateOf(change)), Cell::Text(line.is_added ? "added" : "removed"),
                             Cell::Text(line.tag.text()), Cell::Text(line.text)});
      }
    });
    lists_rows ? rows.writer().End() : WriteCounts(rows.writer());
    rows.Finish();
    if (by_tag_.empty()) Note(batch.Label() + " changed no record");
    return ExitStatus::kDone;
  }

 private:
  struct TagCount {
    std::int64_t added = 0;
    std::int64_t removed = 0;
    std::int64_t records = 0;
    store::RecordId last_record = 0;
  };

  void Count(const import::RecordChange& change) {
    for (const import::RecordChange::Line& line : change.lines) {
      TagCount& count = by_tag_[line.tag];
      ++(line.is_added ? count.added : count.removed);
      if (count.last_record != change.id) ++count.records;
      count.last_record = change.id;
    }
  }

  void WriteCounts(query::RowWriter& writer) const {
    std::vector<query::Row> rows;
    for (const auto& [tag, count] : by_tag_)
      rows.push_back({Cell::Text(tag.text()), Cell::Number(count.added), Cell::Number(count.removed),
                      Cell::Number(count.records)});
    writer.WriteAll({"tag", "added", "removed", "records"}, rows);
  }

  std::string batch_;
  bool is_by_tag_ = false;
  RowOptions rows_;
  std::map<marc::Tag, TagCount> by_tag_;
};

}  // namespace

const CommandInfo kDiffCommand{"diff", "Show what a batch changed, field by field",
                               "marcsift diff catalog.db 2\nmarcsift diff catalog.db 2 --by-tag\nmarcsift "
                               "diff catalog.db 2 -o changes.xlsx",
                               Make<DiffCommand>};

}  // namespace marcsift::cli
