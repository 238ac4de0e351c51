#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>

// The few things that standard C++ cannot do, or does wrongly on Windows. Each system has them in a folder of
// its name, here and in cli/.
namespace marcsift {

#ifdef _WIN32
inline constexpr bool kIsWindows = true;
#else
inline constexpr bool kIsWindows = false;
#endif

inline constexpr const char* kStandardInputPath = "/dev/stdin";

// An absolute path. It follows no links.
std::string FullPath(const std::string& path);
// The one name of a file, or of where it would be.
std::string RealPath(const std::string& path);
// The path as it is, unless the system needs another form of one so long.
std::string UsablePath(const std::string& path);

// As std::fopen, but the file may always be renamed or removed while it is open.
std::FILE* OpenFile(const std::string& path, const char* mode);
// Whether another program keeps the file from being replaced, which happens only on Windows.
bool IsHeldByAnother(const std::string& path);
inline constexpr std::string_view kHeldByAnother =
    "another program, such as Excel, has it open; close it there";
// At once, whether or not there is a file of the new name.
std::error_code RenameOver(const std::string& from, const std::string& to);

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

// A word with spaces or marks, as the user would type it in a command.
std::string QuotedForShell(std::string_view word);

// The cores that this process may use.
unsigned AvailableCores();

}  // namespace marcsift
