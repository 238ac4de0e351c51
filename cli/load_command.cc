#include "cli/load_command.h"

#include <atomic>

#include "base/error.h"
#include "base/text/strings.h"
#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/editing.h"
#include "cli/load_report.h"
#include "cli/options.h"
#include "cli/recipe.h"
#include "cli/signals.h"
#include "marcsift/api/import.h"
#include "marcsift/api/summaries.h"

namespace marcsift::cli {
namespace {

using api::kOnMatchNames;
using api::kOnMissNames;

}  // namespace

std::vector<Option> LoadCommand::LoadOptions(std::vector<Option> own) {
  own_ = std::move(own);
  return RecipeOptions() + std::vector{WaitOption()} +
         std::vector<Option>{
             {"--recipe", &recipe_, "FILE", "Take the options above from a TOML file"},
             {"--dry-run", &request_.dry_run, "", "Show what would happen, and change nothing"},
             {"--json", &is_json_, "", "Print the summary as one JSON object"},
             {"--list", &lists_fates_, "", "List what becomes of each record"}} +
         RowOptions(rows_);
}

std::vector<Option> LoadCommand::RecipeOptions() {
  return own_ +
         std::vector<Option>{
             {"--match", &match_, "KEY",
              "Find stored records by 001, oclc, isbn, issn, lccn or a path such as '035$a'; several keys "
              "are tried in order"},
             {"--on-match", &on_match_, "ACTION", "What to do with a match (default: replace)",
              Choices(kOnMatchNames)},
             {"--on-miss", &on_miss_, "ACTION", "What to do without one (default: add)",
              Choices(kOnMissNames)},
             {"--protect", &request_.protect, "TAGS",
              "Keep these fields of a replaced record: 590,9XX or '856 with $5'"},
             {"--delete", &request_.delete_matches, "", "Delete the records that the files match"},
             {"--trust-key", &request_.trust_key, "",
              "Accept a match by isbn or issn even where the titles disagree"},
             {"--only-newer", &request_.only_newer, "",
              "Skip a record whose 005 is older than that of its match"},
             {"--join", &request_.join, "", "Make one record of neighbours that have the same 001"},
             {"--drop", &request_.drop, "TAGS", "Remove these fields from incoming records"},
             {"--add", &request_.add, "FIELD", "Add a field to incoming records: '949 ##$aebook'"},
             {"--reject", &request_.reject, "QUESTION", "Set aside the incoming records that it selects"},
             {"--name", &request_.name, "NAME", "Name the batch (default: after its file)"},
             {"--again", &request_.again, "", "Load a file that was loaded before"}} +
         ChangeOptions(request_.changes) + ReadingOptions(request_.reading);
}

void LoadCommand::CompleteRequest() {
  if (!recipe_.empty()) ApplyRecipe(recipe_, RecipeOptions() + std::vector{WaitOption()});
  if (lists_fates_) request_.list = rows_;
  request_.description = AsTyped(RecipeOptions());
  request_.other_inputs = {recipe_};
  for (const std::string& keys : match_) {
    for (const std::string_view key : Split(keys, ',')) request_.match.emplace_back(key);
  }
  request_.on_match = EnumNamed<api::OnMatch>(kOnMatchNames, on_match_);
  request_.on_miss = EnumNamed<api::OnMiss>(kOnMissNames, on_miss_);
}

void LoadCommand::RunStoppable(const std::function<void(const Context&)>& work) {
  Context context = MakeContext();
  context.cancelled = &is_cancelled_;
  std::optional<GracefulStop> stop;
  if (!request_.dry_run) stop.emplace(is_cancelled_);
  work(context);
}

ExitStatus LoadCommand::Show(const api::ImportResult& result) const {
  const std::string text =
      is_json_ ? api::SummaryJson(result) + '\n'
               : SummaryText(result) + (request_.dry_run ? "" : NextSteps(result, request_.store));
  // Rows in a format for programs have standard output to themselves.
  if (lists_fates_ && !api::IsTable(rows_) && rows_.path.empty()) {
    Note(text, "");
  } else if (is_json_ || !Settings().is_quiet) {
    Print(text);
  }
  if (request_.dry_run) Note("this was a dry run; nothing was changed");
  return StatusAfter(result.set_aside + result.would_be_empty);
}

}  // namespace marcsift::cli
