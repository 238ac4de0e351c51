// The console edits the line and keeps its history. It hands the line over at Tab, and takes it back
// completed.
#include "cli/line_editor.h"

#include <windows.h>

#include <algorithm>
#include <iostream>

#include "base/io/windows/wide_names.h"
#include "base/text/strings.h"
#include "cli/console.h"
#include "cli/platform.h"

namespace marcsift::cli {
namespace {

constexpr std::size_t kLongestLine = 32'768;
constexpr std::wstring_view kEndsOfInput = L"\x04\x1A";  // Ctrl-D and Ctrl-Z.

// Makes the line's last word as long as all its completions agree, and lists them if that adds nothing.
std::string Completed(std::string line, const std::vector<std::string>& words, const char* prompt) {
  const std::size_t start = line.find_last_of(" (,") + 1;
  const std::string typed = ToLower(line.substr(start));
  std::vector<std::string> found;
  std::ranges::copy_if(words, std::back_inserter(found),
                       [&](const std::string& word) { return ToLower(word).starts_with(typed); });
  std::string common = found.size() == 1 ? found.front() + ' ' : "";
  if (found.size() > 1)
    common.assign(found.front().begin(), std::ranges::mismatch(found.front(), found.back()).in1);
  if (common.size() > typed.size()) {
    line.replace(start, typed.size(), common);
  } else if (!found.empty() && !typed.empty()) {
    Print('\n' + Join(found, "  ") + '\n');
  }
  Print('\r' + std::string(prompt) + line);
  return line;
}

}  // namespace

LineEditor::LineEditor(std::vector<std::string> completions)
    : is_interactive_(IsTerminal(stdin) && IsTerminal(stdout)), completions_(std::move(completions)) {
  std::ranges::sort(completions_);
  completions_.erase(std::unique(completions_.begin(), completions_.end()), completions_.end());
}

std::optional<std::string> LineEditor::Read(const char* prompt, bool /*is_remembered*/) const {
  std::string line;
  if (!is_interactive_)
    return std::getline(std::cin, line) ? std::optional(std::string(TrimEnd(line, "\r"))) : std::nullopt;
  for (Print(prompt);;) {
    std::wstring typed = ToWide(line);
    CONSOLE_READCONSOLE_CONTROL control{sizeof control, static_cast<ULONG>(typed.size()),
                                        1U << '\t' | 1U << kEndsOfInput[0] | 1U << kEndsOfInput[1], 0};
    typed.resize(kLongestLine);
    DWORD count = 0;
    SetLastError(0);
    const bool is_read =
        ReadConsoleW(GetStdHandle(STD_INPUT_HANDLE), typed.data(), kLongestLine, &count, &control) != 0;
    const bool was_interrupted = GetLastError() == ERROR_OPERATION_ABORTED || (is_read && count == 0);
    typed.resize(count);
    if (was_interrupted || !is_read || typed.find_first_of(kEndsOfInput) != std::wstring::npos) {
      Print("\n");
      return was_interrupted ? std::optional<std::string>("") : std::nullopt;
    }
    line = FromWide(typed.substr(0, typed.find_first_of(L"\t\r\n")));
    if (typed.find(L'\t') == std::wstring::npos) return line;
    line = Completed(line, completions_, prompt);
  }
}

}  // namespace marcsift::cli
