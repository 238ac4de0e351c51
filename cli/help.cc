#include "cli/help.h"

#include <fmt/format.h>

#include "base/io/platform.h"
#include "base/text/strings.h"
#include "base/text/wording.h"

namespace marcsift::cli {
namespace {

constexpr std::size_t kLineWidth = 100;

// A label and its text, wrapped in a column that starts at `indent`.
std::string Entry(const std::string& label, std::string_view text, std::size_t indent) {
  std::string entry = fmt::format("  {:<{}}", label, indent - 3);
  std::size_t width = entry.size();
  while (!text.empty()) {
    const std::string_view word = ConsumeWord(text);
    if (width + 1 + word.size() > kLineWidth) {
      entry.append("\n").append(indent - 1, ' ');
      width = indent - 1;
    }
    entry.append(" ").append(word);
    width += 1 + word.size();
  }
  return entry + '\n';
}

std::string Examples(std::string_view lines) {
  return "\nExamples:\n  " + ReplaceAll(lines, "\n", "\n  ") + '\n' +
         (kIsWindows && Contains(lines, "'")
              ? "On Windows, quotes are written differently: see docs\\windows.md.\n"
              : "");
}

}  // namespace

std::string Usage(const CommandInfo& info, const std::vector<Option>& options) {
  std::string usage = fmt::format("marcsift {}", info.name);
  for (const Option& option : options) {
    const std::string name = fmt::format(
        "{}{}", option.names, std::holds_alternative<std::vector<std::string>*>(option.target) ? "..." : "");
    if (option.IsArgument()) usage += option.is_optional ? " [" + name + ']' : ' ' + name;
  }
  return usage + " [OPTIONS]";
}

std::string Explanation(const Option& option) {
  return std::string(option.help) + (option.choices.empty() ? "" : ": " + Alternatives(option.choices));
}

std::string ProgramHelp() {
  std::string help =
      "marcsift audits, loads and exports MARC 21 records.\n\nUsage: marcsift COMMAND [ARGUMENTS] "
      "[OPTIONS]\n";
  for (const CommandGroup& group : CommandGroups()) {
    help += fmt::format("\n{}:\n", group.job);
    for (const CommandInfo* info : group.commands) help += Entry(std::string(info->name), info->summary, 14);
  }
  return help +
         Examples(
             "marcsift import catalog.db examples/catalog.mrk\n"
             "marcsift query catalog.db 'all 773 without $t'\n"
             "marcsift export catalog.db 'records flagged error' -o to-fix.mrk") +
         "\n`marcsift COMMAND --help` explains a command, and `marcsift --version` gives the version.\n"
         "`marcsift --generate man` writes the man page; bash, zsh or fish, the completions for that shell.\n"
         "Exit status: 0 done; 1 done, but records have errors or were set aside; 2 not done, and nothing "
         "changed.\n";
}

std::string CommandHelp(const CommandInfo& info) {
  const std::unique_ptr<Command> command = info.make();
  const std::vector<Option> options = AllOptions(*command);
  std::string help = fmt::format("{}.\n\nUsage: {}\n\n", info.summary, Usage(info, options));
  for (const bool arguments : {true, false}) {
    help += arguments ? "Arguments:\n" : "\nOptions:\n";
    for (const Option& option : options) {
      const std::string label =
          fmt::format("{} {}", ReplaceAll(option.names, ",", ", "), arguments ? "" : option.value_name);
      if (option.IsArgument() == arguments) help += Entry(label, Explanation(option), 28);
    }
  }
  return help + Examples(info.examples);
}

}  // namespace marcsift::cli
