#include "cli/line_editor.h"

#include <editline/readline.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <memory>

#include "base/text/strings.h"
#include "cli/console.h"
#include "cli/platform.h"

namespace marcsift::cli {
namespace {

constexpr int kHistoryLines = 1000;

// libedit's callbacks take no data of their own.
const std::vector<std::string>* completion_words = nullptr;

// Called with 0, 1, 2 and so on until it returns null. libedit frees the result.
char* NthCompletion(const char* start, int index) {
  for (const std::string& word : *completion_words) {
    if (ToLower(word).starts_with(ToLower(start)) && index-- == 0) return strdup(word.c_str());
  }
  return nullptr;
}

char** Complete(const char* start, int /*begin*/, int /*end*/) {
  // After `export`, libedit's own completion of file names is what is wanted.
  if (std::string_view(rl_line_buffer).starts_with("export ")) return nullptr;
  rl_attempted_completion_over = 1;
  return rl_completion_matches(start, NthCompletion);
}

}  // namespace

LineEditor::LineEditor(std::vector<std::string> completions)
    : is_interactive_(IsTerminal(stdin) && IsTerminal(stdout)) {
  if (!is_interactive_) return;
  // libedit decodes what is typed by the locale, and questions are UTF-8.
  if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) static_cast<void>(std::setlocale(LC_CTYPE, ""));
  std::ranges::sort(completions);
  completions.erase(std::unique(completions.begin(), completions.end()), completions.end());
  completions_ = std::move(completions);
  completion_words = &completions_;
  rl_attempted_completion_function = Complete;
  using_history();
  stifle_history(kHistoryLines);
  if (const std::string home = HomeFolder(); !home.empty()) {
    history_path_ = home + "/.marcsift_history";
    read_history(history_path_.c_str());
  }
}

std::optional<std::string> LineEditor::Read(const char* prompt, bool is_remembered) const {
  if (!is_interactive_) {
    std::string line;
    return std::getline(std::cin, line) ? std::optional(line) : std::nullopt;
  }
  errno = 0;
  const std::unique_ptr<char, void (*)(void*)> line(readline(prompt), std::free);
  if (!line) {
    const bool was_interrupted = errno == EINTR;
    Print("\n");
    return was_interrupted ? std::optional<std::string>("") : std::nullopt;
  }
  if (is_remembered && !Trim(line.get()).empty()) {
    add_history(line.get());
    if (!history_path_.empty()) write_history(history_path_.c_str());
  }
  return line.get();
}

}  // namespace marcsift::cli
