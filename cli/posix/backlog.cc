#include "cli/posix/backlog.h"

#include <algorithm>
#include <filesystem>

#include "base/error.h"
#include "base/io/platform.h"
#include "base/io/temporary_file.h"

namespace marcsift::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostHeld = std::size_t{256} << 10U;
constexpr std::int64_t kReadAtOnce = std::int64_t{64} << 10U;
constexpr std::chrono::milliseconds kStall{250};

}  // namespace

bool Backlog::Give(std::string piece) {
  std::unique_lock lock(mutex_);
  const auto has_room = [this] { return !has_taker_ || (held_ < kMostHeld && file_start_ == file_end_); };
  while (!has_room() && Clock::now() < last_taken_ + kStall) changed_.wait_until(lock, last_taken_ + kStall);
  if (has_room() || !Spill(piece)) {
    changed_.wait(lock, has_room);
    if (!has_taker_) return false;
    held_ += piece.size();
    pieces_.push_back(std::move(piece));
  }
  changed_.notify_all();
  return true;
}

void Backlog::EndGiving() {
  const std::lock_guard lock(mutex_);
  is_given_ = true;
  changed_.notify_all();
}

std::string Backlog::Take() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return is_given_ || !pieces_.empty() || file_start_ < file_end_; });
  last_taken_ = Clock::now();
  changed_.notify_all();
  if (pieces_.empty()) return ReadSpilt();
  std::string piece = std::move(pieces_.front());
  pieces_.pop_front();
  held_ -= piece.size();
  return piece;
}

void Backlog::EndTaking() {
  const std::lock_guard lock(mutex_);
  has_taker_ = false;
  changed_.notify_all();
}

bool Backlog::Spill(const std::string& piece) {
  if (!file_) {
    try {
      const fs::path folder = fs::temp_directory_path();
      file_limit_ = static_cast<std::int64_t>(fs::space(folder).available / 2);
      // Its name goes at once, and its content when it is closed.
      const TemporaryFile named(folder / "marcsift");
      fs::permissions(named.path(), fs::perms::owner_read | fs::perms::owner_write);
      file_.reset(OpenFile(named.path(), "r+b"));
    } catch (const std::runtime_error&) {
      return false;
    }
    // A write that fails must leave nothing behind in a buffer.
    if (file_) static_cast<void>(std::setvbuf(file_.get(), nullptr, _IONBF, 0));
  }
  if (!file_ || file_end_ + std::ssize(piece) > file_limit_ ||
      std::fseek(file_.get(), file_end_, SEEK_SET) != 0 ||
      std::fwrite(piece.data(), 1, piece.size(), file_.get()) != piece.size())
    return false;
  file_end_ += std::ssize(piece);
  return true;
}

std::string Backlog::ReadSpilt() {
  std::string piece(static_cast<std::size_t>(std::min(kReadAtOnce, file_end_ - file_start_)), '\0');
  if (piece.empty()) return piece;
  if (std::fseek(file_.get(), file_start_, SEEK_SET) != 0 ||
      std::fread(piece.data(), 1, piece.size(), file_.get()) != piece.size())
    throw Error(ErrorKind::kOutput, {}, "the temporary file cannot be read");
  file_start_ += std::ssize(piece);
  if (file_start_ == file_end_) file_start_ = file_end_ = 0;
  return piece;
}

}  // namespace marcsift::cli
