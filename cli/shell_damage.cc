#include "cli/shell_damage.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/io/platform.h"
#include "base/overloaded.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "cli/console.h"

namespace marcsift::cli {
namespace {

constexpr std::string_view kShellHint =
    "the shell probably took a subfield such as $t for a variable. "
    "Put the question in single quotes: 'all 773 without $t'";

std::string OutsideQuotes(std::string_view question) {
  std::string outside;
  char quote = 0;
  for (const char c : question) {
    const bool opens = c == '"' || (c == '\'' && (outside.empty() || !IsLetter(outside.back())));
    if (quote == 0) outside += ToLower(c);
    if (quote == 0 ? opens : c == quote) quote = quote == 0 ? c : '\0';
  }
  return outside;
}

// In double quotes, $t becomes nothing and leaves its spaces, and $0 becomes the name of the shell.
bool HasLostSubfield(std::string_view question) {
  const std::string text = OutsideQuotes(question);
  if (text.find_first_of("$\n") != std::string::npos || Contains(text, "‡") || Contains(text, "ǂ"))
    return false;
  if (Contains(text, "count()") || Contains(text, "length()")) return true;
  const std::vector<std::string_view> words = Split(text, ' ');
  const std::vector<std::string_view> before_subfield =
      Split("with where without and or not no missing show by sharing before delete set in", ' ');
  bool has_gap = false;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string_view word = TrimStart(words[i], "0123456789-");
    if (word.ends_with("bash") || word.ends_with("zsh") || word == "sh" || word.ends_with("/sh")) return true;
    if (i == 0 || !words[i].empty()) continue;
    const std::string_view before = words[i - 1];
    const bool is_tag = before.size() == 3 && IsDigit(before.front()) && !before.starts_with("00");
    // MarcEdit writes two spaces between a tag and its indicators.
    const bool are_indicators =
        i + 1 < words.size() && words[i + 1].size() == 2 && IsDigit(words[i + 1].back());
    // Whoever types spare spaces elsewhere has typed these too.
    if (!(is_tag && !are_indicators) && std::ranges::count(before_subfield, before) == 0) return false;
    has_gap = true;
  }
  return has_gap;
}

std::vector<std::string> QuestionsOf(Command& command) {
  std::vector<std::string> questions;
  for (const Option& option : command.Options()) {
    if (!option.IsQuestion()) continue;
    std::visit(Overloaded{[&](std::string* one) { questions.push_back(*one); },
                          [&](std::vector<std::string>* many) {
                            questions.insert(questions.end(), many->begin(), many->end());
                          },
                          [](auto* /*other*/) {}},
               option.target);
  }
  return questions;
}

}  // namespace

ExitStatus RunMindingTheShell(Command& command) {
  const bool is_damaged = std::ranges::any_of(QuestionsOf(command), HasLostSubfield);
  try {
    const ExitStatus status = command.Run();
    if (is_damaged) Note(fmt::format("the question has a gap; if a subfield stood there, {}", kShellHint));
    return status;
  } catch (const Error& failure) {
    if (!is_damaged || failure.kind() != ErrorKind::kQuestion || !failure.place().span) throw;
    throw Error(failure.kind(), failure.place(), failure.reason(), {std::string(kShellHint)});
  }
}

Error InSeveralArguments(const std::vector<std::string>& pieces) {
  std::string question;
  for (const std::string& piece : pieces) {
    const bool was_quoted = !question.empty() && Contains(piece, " ");
    question += (question.empty() ? "" : " ") + (was_quoted ? '"' + piece + '"' : piece);
  }
  return BadRequest(
      fmt::format("the question arrived as {} arguments, and the shell may have taken a $t from it",
                  pieces.size()),
      {(kIsWindows ? "put all of it in quotes: " : "put all of it in single quotes: ") +
       Printable(ShellQuoted(question))});
}

}  // namespace marcsift::cli
