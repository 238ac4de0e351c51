#include "cli/windows_command_line.h"

#include <algorithm>

#include "base/error.h"
#include "base/text/letter_case.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"

namespace marcsift::cli {
namespace {

Error QuotingMistake(const std::string& reason) {
  return BadRequest(reason,
                    {R"(in cmd.exe, write "all 264 where $c = '2019'")",
                     "in PowerShell, write 'all 264 where $c = ''2019'''",
                     "the workbench, `marcsift shell` and --file take a question just as it is written"});
}

// A path may be quoted in part, as in "C:\My files"\a.mrc, and a value as in --name="May load".
bool IsQuoteOfText(std::string_view before, std::string_view after) {
  const bool is_between_words = !after.empty() && !IsOneOf(after.front(), " \t\\/");
  return !before.empty() &&
         (IsOneOf(before.back(), " (,=<>") ? !after.empty() : is_between_words && Contains(before, " "));
}

std::string ConsumeArgument(std::string_view& line) {
  std::string argument;
  for (bool is_quoted = false; !line.empty() && (is_quoted || !IsOneOf(line.front(), " \t"));) {
    const std::size_t slashes = std::min(line.find_first_not_of('\\'), line.size());
    if (Slice(line, slashes, 1) != "\"") {
      const std::size_t size = std::max<std::size_t>(slashes, 1);
      argument += line.substr(0, size);
      line.remove_prefix(size);
      continue;
    }
    argument.append(slashes / 2, '\\');
    line.remove_prefix(slashes + 1);
    if (slashes % 2 == 1 || (is_quoted && ConsumePrefix(line, "\""))) {
      argument += '"';
      continue;
    }
    if (is_quoted && IsQuoteOfText(argument, line)) {
      throw QuotingMistake("Windows drops the double quotes inside an argument, as after `" +
                           Printable(argument) + "`, which would make it another question; nothing was done");
    }
    is_quoted = !is_quoted;
  }
  return argument;
}

bool MatchesLowerCase(std::string_view name, std::string_view pattern) {
  if (ConsumePrefix(pattern, "*")) {
    while (!MatchesLowerCase(name, pattern)) {
      if (name.empty()) return false;
      ConsumeCharacter(name);
    }
    return true;
  }
  if (name.empty() || pattern.empty()) return name.empty() && pattern.empty();
  const char32_t wanted = ConsumeCharacter(pattern);
  const char32_t found = ConsumeCharacter(name);
  return (wanted == '?' || wanted == found) && MatchesLowerCase(name, pattern);
}

}  // namespace

std::vector<std::string> SplitWindowsCommandLine(std::string_view line) {
  // In the program's name, a backslash never protects a quote.
  for (bool is_quoted = false; !line.empty() && (is_quoted || !IsOneOf(line.front(), " \t"));
       line.remove_prefix(1))
    is_quoted = is_quoted != (line.front() == '"');
  std::vector<std::string> arguments;
  bool has_single_quote = false;
  for (line = TrimStart(line, " \t"); !line.empty(); line = TrimStart(line, " \t")) {
    has_single_quote = has_single_quote || line.front() == '\'';
    arguments.push_back(ConsumeArgument(line));
    if (has_single_quote && arguments.back().ends_with('\''))
      throw QuotingMistake("cmd.exe does not take single quotes around an argument; nothing was done");
  }
  return arguments;
}

bool MatchesWildcards(std::string_view name, std::string_view pattern) {
  return MatchesLowerCase(InLowerCase(name), InLowerCase(pattern));
}

}  // namespace marcsift::cli
