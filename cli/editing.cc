#include "cli/editing.h"

#include <atomic>

#include "base/error.h"
#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/edit_report.h"
#include "cli/options.h"
#include "cli/signals.h"
#include "marcsift/api/summaries.h"

namespace marcsift::cli {

Option StampOption(bool& stamp) {
  return {"--stamp", &stamp, "", "Put the time in the 005 of each record that is changed"};
}

std::vector<Option> ChangeOptions(api::ChangeSet& changes) {
  return {
      {"--ready", &changes.ready, "NAME", "Apply a ready change on the way; `edit --ready list` names them"},
      {"--edit-file", &changes.file, "FILE", "Then apply the changes of this file"},
      {"--edit", &changes.changes, "CHANGE", "Then apply this change: 'all 856 with $3 then delete field'"},
      StampOption(changes.stamp)};
}

std::vector<Option> Editing::Options() {
  const std::vector<Option> rows =
      RowOrRecordOptions(rows_, "Write the records, or with --list the rows, as",
                         "Write a MARC file's records, or with --list the rows, to this file");
  return std::vector<Option>{
             {"--dry-run", &target_.dry_run, "", "Show what would happen, and change nothing"},
             {"--list", &lists_, "", "List every difference"},
             {"--json", &is_json_, "", "Print the summary as one JSON object"},
             {"--name", &target_.name, "NAME", "Name the batch"},
             WaitOption()} +
         rows +
         std::vector<Option>{{"--output-encoding", &target_.output_encoding, "NAME",
                              "utf8 or, for mrc, marc8 (default: each record's own)"}} +
         ReadingOptions(target_.source.reading);
}

ExitStatus Editing::Run(const Operation& operation) {
  if (lists_) {
    target_.list = rows_;
  } else {
    target_.path = rows_.path;
    target_.format = rows_.format;
  }
  std::atomic<bool> is_cancelled = false;
  Context context = MakeContext();
  context.cancelled = &is_cancelled;
  const api::EditResult result = [&] {
    std::optional<GracefulStop> stop;
    if (!target_.dry_run && target_.path.empty()) stop.emplace(is_cancelled);
    return operation(target_, context);
  }();
  const bool is_preview = target_.dry_run || !result.samples.empty();
  const std::string text =
      is_json_ ? api::SummaryJson(result, extras_.json) + '\n'
               : (lists_ ? "" : extras_.preview + EditSamples(result, context.sink.has_color)) +
                     extras_.summary + EditSummary(result, target_, is_preview);
  // Records, and rows in a format for programs, have standard output to themselves.
  const bool is_output_taken = lists_ ? !api::IsTable(rows_) && (rows_.path.empty() || rows_.path == "-")
                                      : result.written && rows_.path == "-";
  if (is_output_taken) {
    Note(text, "");
  } else if (is_json_ || is_preview || !Settings().is_quiet) {
    Print(text);
  }
  if (target_.dry_run) {
    Note("this was a dry run; nothing was changed");
  } else if (is_preview) {
    Note("no records were written, since -o is for the rows of --list");
  }
  return StatusAfter(result.problems);
}

}  // namespace marcsift::cli
