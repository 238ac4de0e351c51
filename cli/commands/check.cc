#include "marcsift/api/check.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/wording.h"
#include "cli/answer.h"
#include "cli/check_screen.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/fix_advice.h"
#include "cli/options.h"
#include "marcsift/api/suggest_profile.h"

namespace marcsift::cli {
namespace {

class CheckCommand : public Command {
 public:
  std::vector<Option> Options() override {
    const std::vector<std::string> severities = {"error", "warning", "notice"};
    return std::vector<Option>{
               SourceArgument(request_.source.path),
               {"QUESTION",
                &question_,
                "",
                "Check only the records, or with `all` the fields, that it selects",
                {},
                true},
               {"--all", &shows_all_, "",
                "On a terminal, give a row for every rule and place, not the first screen"},
               {"--list", &request_.list, "", "Give a row for each finding"},
               {"--rule", &request_.rules, "RULE", "Only this rule's findings"},
               {"--severity", &severity_, "LEVEL", "Only findings of this severity", severities},
               {"--waived", &request_.waived, "", "Show the waived findings instead"},
               {"--limit", &request_.limit, "N", "Print at most this many rows"},
               {"--fail-on", &fail_on_, "LEVEL", "Exit with 1 from this severity up (default: error)",
                severities},
               {"--save", &request_.save, "", "Rewrite the store's flags by the profile, and remember it"},
               {"--suggest-profile", &suggests_, "",
                "Write house rules that waive the habits of these records"},
               WaitOption()} +
           RowOptions(rows_) + ReadingOptions(request_.source.reading);
  }

  ExitStatus Run() override {
    if (Settings().wait_seconds && !request_.save)
      throw BadRequest("--wait is for --save; without that, check changes nothing");
    RefuseMisplacedArguments(request_.source.path, question_);
    if (!question_.empty()) request_.question = question_;
    request_.rows = rows_;
    for (const Severity severity : {Severity::kError, Severity::kWarning, Severity::kNotice}) {
      if (NameOf(severity) == severity_) request_.severity = severity;
    }
    if (suggests_) return SuggestProfile();
    const Context context = MakeContext();
    request_.overview = context.sink.terminal_width && !shows_all_ && !request_.list && !request_.limit &&
                        rows_.format.empty() && rows_.path.empty();
    const api::CheckResult result = api::Check(request_, context);
    NoteWritten(rows_);
    if (request_.save) request_.source.reading.profile = {};  // The store now remembers it.
    if (result.overview && !result.overview->rows.empty()) {
      Print(CheckScreen(*result.overview, result.checked,
                        Settings().is_quiet ? std::vector<std::string>() : Advice(result),
                        CommandsFor(result), context.sink));
    } else {
      for (const std::string& advice : Advice(result)) Note(advice, "");
      if (!request_.waived) NoteFixes(result);
    }
    Note(fmt::format("{} checked: {}, {}, {}{}", CountedRows(result.checked, result.unit),
                     Counted(result.errors, "error"), Counted(result.warnings, "warning"),
                     Counted(result.notices, "notice"),
                     result.waived > 0 ? fmt::format("; {} waived", WithCommas(result.waived)) : ""),
         "");
    const bool fails = result.errors > 0 ||
                       (result.warnings > 0 && (fail_on_ == "warning" || fail_on_ == "notice")) ||
                       (result.notices > 0 && fail_on_ == "notice");
    return fails ? ExitStatus::kLook : StatusAfter(result.set_aside);
  }

 private:
  ExitStatus SuggestProfile() {
    if (!question_.empty() || request_.list || request_.waived || request_.limit || request_.save ||
        shows_all_ || !fail_on_.empty() || !rows_.format.empty() || rows_.raw) {
      throw BadRequest("--suggest-profile writes house rules for all of the records, and changes nothing",
                       {"it goes with -o, --rule, --severity and the options that read and check records"});
    }
    const api::SuggestProfileResult result =
        api::SuggestProfile({request_.source, rows_.path, request_.rules, request_.severity}, MakeContext());
    Note(fmt::format("{} checked: {}, with {}", Counted(result.checked, "record"),
                     Counted(result.habits, "habit"), Counted(result.findings, "finding")),
         "");
    if (result.habits > 0 && !rows_.path.empty() && rows_.path != "-") {
      std::vector<std::string> profiles = result.profiles_before;
      profiles.push_back(rows_.path);
      Note(CommandWith(profiles), "Read and prune it, and then: ");
    }
    return StatusAfter(result.set_aside);
  }

  std::string SourceArguments(const std::string& question = {}) const {
    return ShellQuoted(request_.source.path) + (question.empty() ? "" : " " + question) +
           RepeatedReadingOptions(request_.source.reading);
  }

  std::string CommandWith(const std::vector<std::string>& profiles) const {
    api::Reading reading = request_.source.reading;
    reading.profile.profiles = profiles;
    return "marcsift check " + ShellQuoted(request_.source.path) + RepeatedReadingOptions(reading);
  }

  // A store is fixed by its own profile, so one that was given for this run must be saved first.
  bool NeedsSaving(const api::CheckResult& result) const {
    return result.is_store && !request_.source.reading.profile.empty();
  }
  std::string CommandToSave() const { return "marcsift check " + SourceArguments() + " --save"; }
  api::Source SourceToFix(const api::CheckResult& result) const {
    return result.is_store ? api::Source{request_.source.path} : request_.source;
  }

  // What to know before reading the findings. Each is a sentence, and a command on a line of its own.
  std::vector<std::string> Advice(const api::CheckResult& result) const {
    std::vector<std::string> advice;
    if (result.has_older_rules)
      advice.push_back("These findings are by an earlier release's rules. To check again:\n  " +
                       CommandToSave());
    if (result.systems.empty()) return advice;
    std::vector<std::string> names;
    std::vector<std::string> profiles;
    for (const api::LikelySystem& system : result.systems) {
      names.push_back(system.name + "'s");
      profiles.push_back(system.profile);
    }
    profiles.insert(profiles.end(), result.profiles.begin(), result.profiles.end());
    advice.push_back(fmt::format("These records look like {}. To allow for {} fields and habits:\n  {}",
                                 Join(names, " and "), names.size() > 1 ? "their" : "its",
                                 CommandWith(profiles)));
    return advice;
  }

  ScreenCommands CommandsFor(const api::CheckResult& result) const {
    std::string filters;
    for (const std::string& rule : request_.rules) filters += " --rule " + ShellQuoted(rule);
    if (!severity_.empty()) filters += " --severity " + severity_;
    const std::string question = question_.empty() ? "" : ShellQuoted(question_);
    return {.see_all = "marcsift check " + SourceArguments(question) + filters + " --all",
            .list = "marcsift query " + SourceArguments("QUESTION"),
            .before_fix = NeedsSaving(result) ? CommandToSave() : "",
            .fix = CommandToFix(SourceToFix(result), result.is_store, "QUESTION", "RULE"),
            .waive = "marcsift check " + SourceArguments() + filters + " --suggest-profile -o habits.toml"};
  }

  void NoteFixes(const api::CheckResult& result) const {
    const api::Source source = SourceToFix(result);
    if (!result.fixable.empty() && NeedsSaving(result)) Note(CommandToSave(), "before a fix: ");
    for (const api::Fixable& fixable : result.fixable) {
      const std::string_view share = fixable.is_all ? "" : fixable.findings == 1 ? "perhaps " : "some of ";
      Note(fmt::format("{}{}: {}", share, Counted(fixable.findings, "finding"),
                       CommandToFix(source, result.is_store, question_, fixable.rule)),
           "can fix ");
    }
    if (request_.rules.empty() && !request_.severity &&
        std::ranges::any_of(result.fixable, &api::Fixable::is_safe))
      Note(CommandToFix(source, result.is_store, question_, ""), "only the fixes that take no judgment: ");
  }

  api::CheckRequest request_;
  api::RowTarget rows_;
  std::string question_;
  std::string severity_;
  std::string fail_on_;
  bool shows_all_ = false;
  bool suggests_ = false;
};

}  // namespace

const CommandInfo kCheckCommand{"check", "Count or list what is wrong in the records",
                                "marcsift check catalog.db\n"
                                "marcsift check catalog.db --list --rule bad-indicator\n"
                                "marcsift check examples/vendor.mrk --profile slim-full --fail-on warning\n"
                                "marcsift check catalog.db --suggest-profile -o habits.toml",
                                Make<CheckCommand>};

}  // namespace marcsift::cli
