#include "marc/io/output.h"

#include <fmt/core.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "marc/error.h"
#include "marc/io/file_source.h"
#include "marc/io/platform.h"
#include "marc/text/strings.h"

namespace marcsift::marc {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPartialMark = ".partial-";

// The paths of the living temporary files, in a form that a signal handler may read.
std::array<std::atomic<const char*>, 1024> living_paths;

void SwapLivingPath(const char* from, const char* to) {
  for (std::atomic<const char*>& slot : living_paths) {
    const char* expected = from;
    if (slot.compare_exchange_strong(expected, to)) return;
  }
}

[[noreturn]] void FailToWrite(const std::string& name, std::error_code cause) {
  throw Error(
      fmt::format("{}: cannot be written: {}", name,
                  cause == std::errc::no_such_file_or_directory ? "no such folder" : cause.message()));
}

std::error_code LastError() { return {errno, std::generic_category()}; }

}  // namespace

TemporaryFile::TemporaryFile(const fs::path& target) : target_(target) {
  std::error_code error;
  if (fs::is_symlink(target, error)) target_ = fs::weakly_canonical(target, error);
  path_ = fmt::format("{}{}{}-{:08x}", target_.string(), kPartialMark, ProcessId(), std::random_device()());
  std::FILE* file = std::fopen(path_.c_str(), "wbx");
  if (file == nullptr) FailToWrite(target.string(), LastError());
  SwapLivingPath(nullptr, path_.c_str());
  static_cast<void>(std::fclose(file));
}

TemporaryFile::~TemporaryFile() {
  RemoveFileInSignal(path_.c_str());
  SwapLivingPath(path_.c_str(), nullptr);
}

void TemporaryFile::Replace() {
  std::error_code error;
  if (const fs::file_status old = fs::status(target_, error); fs::exists(old)) {
    fs::permissions(path_, old.permissions(), error);
  }
  fs::rename(path_, target_, error);
  if (error) FailToWrite(target_.string(), error);
}

bool TemporaryFile::Publish() {
  if (!SyncToDisk(path_)) FailToWrite(target_.string(), LastError());
  // A link fails if the name is taken, where a rename would replace the other file.
  std::error_code error;
  fs::create_hard_link(path_, target_, error);
  if (error) {
    if (fs::exists(target_) && fs::file_size(target_) > 0) return false;
    Replace();
  }
  SyncToDisk(fs::absolute(target_).parent_path().string());
  return true;
}

void TemporaryFile::RemoveAbandoned(const fs::path& target) {
  const std::string start = target.filename().string().append(kPartialMark);
  std::error_code error;
  for (fs::directory_iterator file(fs::absolute(target).parent_path(), error);
       !error && file != fs::end(file); file.increment(error)) {
    const std::string name = file->path().filename().string();
    std::string_view rest = name;
    if (!ConsumePrefix(rest, start) || rest.find('-') + 9 != rest.size()) continue;
    const std::optional<std::int64_t> process = ParseDigits(rest.substr(0, rest.find('-')));
    if (std::error_code ignored; process && !IsRunning(*process)) fs::remove(file->path(), ignored);
  }
}

void TemporaryFile::RemoveAll() {
  for (const std::atomic<const char*>& slot : living_paths) {
    if (const char* path = slot.load()) RemoveFileInSignal(path);
  }
}

Output::Output(const std::string& path) : name_(path) {
  if (path.empty() || path == kStandardStream) {
    name_ = "standard output";
    return;
  }
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  // A device or a pipe, such as /dev/stdout, cannot be replaced by another file.
  const bool is_stream = fs::exists(status) && (!fs::is_regular_file(status) || path.starts_with("/dev/std"));
  if (!is_stream) temporary_ = std::make_unique<TemporaryFile>(path);
  file_ = std::fopen(is_stream ? path.c_str() : temporary_->path().c_str(), "wb");
  if (file_ == nullptr) Fail();
}

Output::~Output() {
  if (file_ != stdout && file_ != nullptr) static_cast<void>(std::fclose(file_));
}

void Output::Write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) Fail();
}

void Output::Flush() {
  if (std::fflush(file_) != 0) Fail();
}

void Output::Close() {
  if (file_ == nullptr) return;
  Flush();
  if (file_ != stdout && std::fclose(std::exchange(file_, nullptr)) != 0) Fail();
}

void Output::Finish() {
  Close();
  if (temporary_) temporary_->Replace();
}

void Output::Fail() const { FailToWrite(name_, LastError()); }

}  // namespace marcsift::marc
