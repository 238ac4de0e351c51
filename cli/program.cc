#include "cli/program.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "base/io/platform.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "cli/arguments.h"
#include "cli/completions.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/desktop.h"
#include "cli/help.h"
#include "cli/man_page.h"
#include "cli/pager.h"
#include "cli/platform.h"
#include "cli/relay.h"
#include "cli/shell_damage.h"
#include "cli/signals.h"

namespace marcsift::cli {
namespace {

// What other tools call the commands.
constexpr std::pair<std::string_view, std::string_view> kOtherNames[] = {
    {"load", "import"},    {"convert", "export"},  {"dump", "export"},  {"filter", "export"},
    {"validate", "check"}, {"lint", "check"},      {"search", "query"}, {"find", "query"},
    {"count", "query"},    {"history", "batches"}, {"change", "edit"},  {"modify", "edit"}};

const CommandInfo& FindCommand(const std::string& name) {
  std::vector<std::string> names;
  for (const CommandInfo* info : Commands()) {
    if (info->name == name) return *info;
    names.emplace_back(info->name);
  }
  if (name.starts_with('-'))
    throw BadRequest("the command comes first, and options after it", {"`marcsift --help` lists them"});
  const auto* other = std::ranges::find(kOtherNames, name, [](const auto& entry) { return entry.first; });
  const std::optional<std::string> nearest =
      other != std::end(kOtherNames) ? std::string(other->second) : NearestWord(name, names);
  throw BadRequest("there is no command " + Quoted(name),
                   {nearest ? fmt::format("did you mean `{}`?", *nearest) : "`marcsift --help` lists them"});
}

std::string Generate(std::string_view what) {
  if (what == "man") return ManPage();
  if (what == "bash") return BashCompletion();
  if (what == "zsh") return ZshCompletion();
  if (what == "fish") return FishCompletion();
  throw BadRequest("--generate takes man, bash, zsh or fish");
}

ExitStatus Dispatch(const std::vector<std::string>& arguments, std::optional<Paging>& paging) {
  if (arguments.empty()) {
    Complain(ProgramHelp(), "");
    return ExitStatus::kNotDone;
  }
  const std::string& first = arguments.front();
  const auto is_help = [](const std::string& word) {
    return word == "--help" || word == "-h" || (kIsWindows && word == "/?");
  };
  if (first == "--version" || first == "-V") return Print("marcsift " MARCSIFT_VERSION "\n");
  if (first == "--generate") return Print(Generate(arguments.size() == 2 ? ToLower(arguments[1]) : ""));
  if (is_help(first) || first == "help")
    return Print(arguments.size() > 1 ? CommandHelp(FindCommand(arguments[1])) : ProgramHelp());

  const CommandInfo& info = FindCommand(first);
  if (std::any_of(arguments.begin(), std::ranges::find(arguments, "--"), is_help))
    return Print(CommandHelp(info));
  const std::unique_ptr<Command> command = info.make();
  ParseArguments(info, *command, {arguments.begin() + 1, arguments.end()});
  // These two keep the terminal for as long as they run.
  if (&info != &kShellCommand && &info != &kServeCommand) paging.emplace();
  StartRelay();
  return RunMindingTheShell(*command);
}

}  // namespace

ExitStatus RunProgram(std::span<char*> given) {
  PrepareStreams();
  UseCommandLineWords();
  CleanUpOnSignals();
  // Outlives a failure, whose message then goes to the pager too.
  std::optional<Paging> paging;
  ExitStatus status = ExitStatus::kNotDone;
  bool is_from_desktop = false;
  try {
    const std::vector<std::string> arguments = ProgramArguments(given);
    const std::optional<std::vector<std::string>> serving = CommandFromDesktop(arguments);
    is_from_desktop = serving.has_value();
    status = Dispatch(serving.value_or(arguments), paging);
  } catch (const std::bad_alloc&) {
    Complain("out of memory");
  } catch (const std::exception& failure) {
    Complain(WasInterrupted() ? "interrupted; nothing was changed" : failure.what());
  }
  if (is_from_desktop && status == ExitStatus::kNotDone && HasOwnWindow()) {
    Complain("Press Enter to close this window.", "");
    static_cast<void>(std::getchar());
  }
  if (FinishRelay()) return status;
  Complain("the output is cut short, since its temporary file could not be read");
  return ExitStatus::kNotDone;
}

}  // namespace marcsift::cli
