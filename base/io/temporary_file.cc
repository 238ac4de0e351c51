#include "base/io/temporary_file.h"

#include <fmt/format.h>

#include <atomic>
#include <cstdio>
#include <random>

#include "base/error.h"
#include "base/io/platform.h"
#include "base/text/strings.h"

namespace marcsift {
namespace {

constexpr std::string_view kPartialMark = ".partial-";

}  // namespace

// The paths of the living files, in a list that a signal handler may read. Slots are reused, and never freed.
struct TemporaryFile::Slot {
  static Slot* Take(const char* living) {
    for (Slot* slot = first; slot != nullptr; slot = slot->next) {
      const char* vacant = nullptr;
      if (slot->path == vacant && slot->path.compare_exchange_strong(vacant, living)) return slot;
    }
    auto* slot = new Slot{living, first};
    while (!first.compare_exchange_weak(slot->next, slot)) {
    }
    return slot;
  }

  static inline std::atomic<Slot*> first = nullptr;

  std::atomic<const char*> path;
  Slot* next;
};

TemporaryFile::TemporaryFile(const std::filesystem::path& target) : target_(target) {
  std::error_code error;
  if (std::filesystem::is_symlink(target, error)) target_ = std::filesystem::weakly_canonical(target, error);
  path_ = fmt::format("{}{}{}-{:08x}", target_.string(), kPartialMark, ProcessId(), std::random_device()());
  std::FILE* file = OpenFile(path_, "wbx");
  if (file == nullptr) FailToWrite(target.string());
  slot_ = Slot::Take(path_.c_str());
  static_cast<void>(std::fclose(file));
}

TemporaryFile::~TemporaryFile() {
  RemoveFileInSignal(path_.c_str());
  slot_->path = nullptr;
}

void TemporaryFile::Replace() {
  std::error_code error;
  if (const std::filesystem::file_status old = std::filesystem::status(target_, error);
      std::filesystem::exists(old)) {
    std::filesystem::permissions(path_, old.permissions(), error);
  }
  if (const std::error_code failure = RenameOver(path_, target_.string()))
    FailToWrite(target_.string(), failure);
}

bool TemporaryFile::Publish() {
  if (!SyncToDisk(path_)) FailToWrite(target_.string());
  // A link fails if the name is taken, where a rename would replace the other file.
  std::error_code error;
  std::filesystem::create_hard_link(path_, target_, error);
  if (error) {
    if (std::filesystem::exists(target_) && std::filesystem::file_size(target_) > 0) return false;
    Replace();
  }
  SyncToDisk(std::filesystem::path(FullPath(target_.string())).parent_path().string());
  return true;
}

std::optional<std::int64_t> TemporaryFile::MakerOf(std::string_view path) {
  std::string_view rest = Slice(path, path.rfind(kPartialMark));
  if (!ConsumePrefix(rest, kPartialMark) || rest.find('-') + 9 != rest.size()) return std::nullopt;
  return ParseDigits(rest.substr(0, rest.find('-')));
}

void TemporaryFile::RemoveAbandoned(const std::filesystem::path& target) {
  const std::string start = target.filename().string().append(kPartialMark);
  std::error_code error;
  for (std::filesystem::directory_iterator file(
           std::filesystem::path(FullPath(target.string())).parent_path(), error);
       !error && file != std::filesystem::end(file); file.increment(error)) {
    const std::string name = file->path().filename().string();
    const std::optional<std::int64_t> process = name.starts_with(start) ? MakerOf(name) : std::nullopt;
    if (std::error_code ignored; process && !IsRunning(*process))
      std::filesystem::remove(file->path(), ignored);
  }
}

void TemporaryFile::RemoveAll() {
  for (const Slot* slot = Slot::first; slot != nullptr; slot = slot->next) {
    if (const char* path = slot->path) RemoveFileInSignal(path);
  }
}

void FailToWrite(const std::string& name, std::error_code cause) {
  if (IsHeldByAnother(name))
    throw Error(ErrorKind::kOutput, {name}, "cannot be written, since " + std::string(kHeldByAnother));
  throw Error(ErrorKind::kOutput, {name},
              "cannot be written: " +
                  (cause == std::errc::no_such_file_or_directory ? "no such folder" : cause.message()));
}

}  // namespace marcsift
