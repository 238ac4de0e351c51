#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace marcsift::marc {

// A file that is being made under a temporary name, and is removed unless it is put in place.
class TemporaryFile {
 public:
  // Creates an empty file in `target`'s folder. Throws Error, naming `target`.
  explicit TemporaryFile(const std::filesystem::path& target);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  const std::string& path() const { return path_; }
  // Renames it to the target, replacing what is there and keeping that file's permissions.
  void Replace();
  // Gives it the target's name, unless that is taken by now. Once this returns true, the file survives a
  // power cut.
  bool Publish();

  // Removes what processes that were killed left of `target`.
  static void RemoveAbandoned(const std::filesystem::path& target);
  // Removes every temporary file of this process. Safe in a signal handler.
  static void RemoveAll();

 private:
  std::filesystem::path target_;
  std::string path_;
};

// Where a command writes its result: standard output, or a file that appears whole or not at all.
class Output {
 public:
  // "" and "-" are standard output. Throws Error.
  explicit Output(const std::string& path = {});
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
  [[noreturn]] void Fail() const;

  std::string name_;
  std::unique_ptr<TemporaryFile> temporary_;
  std::FILE* file_ = stdout;
};

}  // namespace marcsift::marc
