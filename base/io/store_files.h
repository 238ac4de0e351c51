#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

// Keeps everything but SQLite away from the files of a store. A process that closes any descriptor of a file
// loses all its locks on that file, and two loads could then write at once. Safe on any thread.
namespace marcsift {

inline constexpr std::string_view kDatabaseSignature{"SQLite format 3\0", 16};
bool StartsAsDatabase(const std::string& path);

// While it lives, the file at `path` and its journals are in use as a store, by whatever name they are
// reached. Make it before SQLite opens the file, and end it after SQLite has closed it. An empty path
// reserves nothing.
class StoreInUse {
 public:
  explicit StoreInUse(const std::string& path);
  StoreInUse(const StoreInUse&) = delete;
  StoreInUse& operator=(const StoreInUse&) = delete;
  ~StoreInUse();

  // With symbolic links followed. SQLite names the journals after this.
  const std::string& real_path() const { return real_path_; }

 private:
  std::string real_path_;
};

// Whether `path` is, or has the name of, the -wal, -shm or -journal of a store.
bool IsStoreJournal(const std::string& path);
// If `path` must be neither read nor written, what it is, as in "the store itself". It need not exist.
std::optional<std::string> ReservedAs(const std::string& path);
// The same for standard input or output.
std::optional<std::string> ReservedAs(std::FILE* stream);

// Puts off the closing of a file that has come into use as a store, until that use ends.
struct CloseSparingLocks {
  void operator()(std::FILE* file) const;
};
using ReadableFile = std::unique_ptr<std::FILE, CloseSparingLocks>;

}  // namespace marcsift
