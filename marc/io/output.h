#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace marcsift::marc {

class TemporaryFile;

// Where a command writes its result: standard output, or a file that appears whole or not at all.
class Output {
 public:
  // Sees what is about to go to standard output.
  using Watcher = std::function<void(std::string_view)>;

  // "" and "-" are standard output. Throws Error.
  explicit Output(const std::string& path = {}, Watcher watcher = {});
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void Write(std::string_view bytes);
  void Flush();
  // Ends the writing, so that many outputs can wait for Finish without being open.
  void Close();
  // Without this, a file is discarded.
  void Finish();

 private:
  std::string name_;
  Watcher watcher_;
  std::unique_ptr<TemporaryFile> temporary_;
  std::FILE* file_ = stdout;
};

}  // namespace marcsift::marc
