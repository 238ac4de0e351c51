#pragma once

#include <optional>
#include <string>
#include <vector>

namespace marcsift::cli {

// Reads lines from standard input. On a terminal it has editing, completion, and a history, which but on
// Windows is kept in
// ~/.marcsift_history. There can be only one at a time.
class LineEditor {
 public:
  explicit LineEditor(std::vector<std::string> completions);

  bool is_interactive() const { return is_interactive_; }
  // None at the end of the input. Ctrl-C gives an empty line.
  std::optional<std::string> Read(const char* prompt, bool is_remembered = true) const;

 private:
  bool is_interactive_;
  std::vector<std::string> completions_;
  std::string history_path_;
};

}  // namespace marcsift::cli
