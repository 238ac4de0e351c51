#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <span>
#include <string>

// The few things that standard C++ cannot do. A port to another system changes platform.cc, and
// cli/platform.cc and cli/relay.cc for the program.
namespace marcsift {

inline constexpr const char* kStandardInputPath = "/dev/stdin";

// Waits until a file or folder is on the disk. On failure, errno has the cause.
bool SyncToDisk(const std::string& path);
// Where the system can, starts what SyncToDisk would wait for.
void StartSyncToDisk(std::FILE* file);
// Removes a file, if it is there, by a call that is safe in a signal handler.
void RemoveFileInSignal(const char* path);

// The same for all names and descriptors of one file.
struct FileIdentity {
  std::uint64_t device;
  std::uint64_t number;

  bool operator==(const FileIdentity&) const = default;
};
// Follows links, and opens nothing. None if there is no such file.
std::optional<FileIdentity> IdentityOf(const std::string& path);
std::optional<FileIdentity> IdentityOf(std::FILE* file);

// Whether the path stands for a file that the process has open, as /dev/stdout does.
bool NamesOpenFile(const std::string& path);

// Fills the bytes from the system's source of secrets. Throws std::system_error.
void FillWithSecrets(std::span<std::uint8_t> bytes);

std::int64_t ProcessId();
bool IsRunning(std::int64_t process);

// Asks the allocator to keep freed memory for reuse. A load frees and takes megabytes with every chunk.
void KeepFreedMemory();
// While it lives, the C library on this thread takes multibyte text for UTF-8, whatever the user's locale is.
class Utf8Locale {
 public:
  Utf8Locale();
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale();

 private:
  void* former_ = nullptr;
};

// The address of a function in a shared library, which is loaded on first use and stays. `names` are tried in
// order. Null if there is no such library or function.
void* FunctionInLibrary(std::span<const char* const> names, const char* function);

// The cores that this process may use.
unsigned AvailableCores();

}  // namespace marcsift
