#include "cli/answer.h"

#include <fmt/core.h>

#include <algorithm>

#include "cli/console.h"
#include "cli/pager.h"
#include "marc/text/strings.h"
#include "marc/text/wording.h"
#include "query/language/plain_words.h"

namespace marcsift::cli {

void WriteAnswer(query::Engine& engine, const query::ResolvedQuestion& question, RowOutput& rows,
                 std::int64_t limit) {
  const std::int64_t written = engine.WriteRows(question, rows.writer(), limit);
  if (!rows.is_table()) return;
  const query::Question& asked = question.question;
  std::string_view noun = asked.row_tags ? "field" : "record";
  if (!asked.count_by.empty() || std::ranges::any_of(asked.show, &query::Column::each)) noun = "row";
  Note(Counted(written, noun) + (written == limit ? "; there may be more past the limit" : ""), "");
}

std::string Explanation(const query::ResolvedQuestion& question, bool is_count) {
  const query::Sql sql =
      (is_count ? query::CountSql : query::RowsSql)(question.question, query::Coverage::kWholeStore);
  for (const std::string& note : question.notes) Note(note);
  return fmt::format("-- {}\n\n{};\n", ReplaceAll(query::InPlainWords(question.question), "\n", "\n-- "),
                     sql.Inlined());
}

ExitStatus WriteRecords(query::Engine& engine, const query::ResolvedQuestion* question,
                        query::ExportOptions options, const std::vector<std::string>& inputs) {
  std::optional<query::RecordSet> selected;
  if (question != nullptr) {
    const query::Question& asked = question->question;
    if (!asked.show.empty() || !asked.count_by.empty() || !asked.sort_by.empty()) {
      Note("export writes whole records in load order, so `show`, `count by` and `sort by` have no effect");
    }
    selected = engine.SelectRecords(*question);
  }
  options.watcher = PageWhenLong;
  options.report = [](const std::string& line) { Complain(line); };
  options.check_path = [&inputs](const std::string& path) { RefuseToOverwrite(path, inputs); };
  const query::ExportSummary summary = query::Export(engine, selected ? &*selected : nullptr, options);
  if (!options.path.empty() || summary.left_out > 0) {
    const std::string files = summary.files.size() > 1
                                  ? fmt::format("{} … {}", summary.files.front(), summary.files.back())
                                  : summary.files.front();
    Note(
        fmt::format("{} written{}{}", Counted(summary.written, "record"), files.empty() ? "" : " to " + files,
                    summary.left_out > 0 ? fmt::format("; {} left out", WithCommas(summary.left_out)) : ""),
        "");
  }
  return summary.left_out > 0 ? ExitStatus::kLook : ExitStatus::kDone;
}

}  // namespace marcsift::cli
