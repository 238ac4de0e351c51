// The program's manifest makes UTF-8 the code page of all narrow names, in libraries too.
#include "base/io/platform.h"

#include <fcntl.h>
#include <io.h>
#include <windows.h>
// These need windows.h.
#include <bcrypt.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <memory>
#include <system_error>
#include <thread>

#include "base/io/windows/wide_names.h"
#include "base/text/strings.h"
#include "base/text/utf16.h"

namespace marcsift {
namespace {

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
// These lift the limit of 260 characters, which otherwise only an administrator can.
constexpr std::string_view kLongMark = R"(\\?\)";
constexpr std::string_view kLongShareMark = R"(\\?\UNC\)";
// It leaves room for the names of working files beside the file, or in the folder.
constexpr std::size_t kLongestShortPath = 200;

using OwnedHandle = std::unique_ptr<void, decltype(&CloseHandle)>;

OwnedHandle OpenHandle(const std::string& path, DWORD access, DWORD how = OPEN_EXISTING,
                       DWORD sharing = kShareAll) {
  HANDLE handle = CreateFileW(ToWide(UsablePath(path)).c_str(), access, sharing, nullptr, how,
                              access == 0 ? FILE_FLAG_BACKUP_SEMANTICS : FILE_ATTRIBUTE_NORMAL, nullptr);
  return {handle == INVALID_HANDLE_VALUE ? nullptr : handle, CloseHandle};
}

void SetErrnoFromSystem() {
  errno = std::system_category().default_error_condition(static_cast<int>(GetLastError())).value();
}

std::optional<FileIdentity> IdentityOfHandle(HANDLE handle) {
  BY_HANDLE_FILE_INFORMATION facts{};
  if (handle == nullptr || GetFileType(handle) != FILE_TYPE_DISK ||
      GetFileInformationByHandle(handle, &facts) == 0)
    return std::nullopt;
  return FileIdentity{facts.dwVolumeSerialNumber,
                      std::uint64_t{facts.nFileIndexHigh} << 32U | facts.nFileIndexLow};
}

// `ask(buffer, size)` returns the size that it needs, as the system's functions do. Empty if it fails.
template <typename Ask>
std::string NameFromSystem(Ask ask) {
  std::wstring name(ask(nullptr, 0), L'\0');
  name.resize(std::min<std::size_t>(ask(name.data(), static_cast<DWORD>(name.size())), name.size()));
  return FromWide(name);
}

std::string MarkedOnlyIfLong(std::string_view path) {
  std::string plain(path);
  if (ConsumePrefix(path, kLongShareMark)) {
    plain = R"(\\)" + std::string(path);
  } else if (ConsumePrefix(path, kLongMark)) {
    plain = path;
  }
  if (ToWide(plain).size() <= kLongestShortPath) return plain;
  return plain.starts_with(R"(\\)") ? std::string(kLongShareMark) + plain.substr(2)
                                    : std::string(kLongMark) + plain;
}

}  // namespace

std::wstring ToWide(std::string_view text) {
  const std::u16string units = ToUtf16(text);
  return {units.begin(), units.end()};
}

std::string FromWide(std::wstring_view text) {
  std::string narrow;
  AppendUtf16(narrow, std::u16string(text.begin(), text.end()));
  return narrow;
}

std::string FullPath(const std::string& path) {
  const std::wstring wide = ToWide(path);
  const std::string full = NameFromSystem(
      [&wide](wchar_t* name, DWORD size) { return GetFullPathNameW(wide.c_str(), size, name, nullptr); });
  return full.empty() ? path : MarkedOnlyIfLong(full);
}

std::string UsablePath(const std::string& path) {
  std::string full = FullPath(path);
  return full.starts_with(kLongMark) ? full : path;
}

std::string RealPath(const std::string& path) {
  std::string full = FullPath(path);
  if (const OwnedHandle file = OpenHandle(full, 0)) {
    const std::string real = NameFromSystem(
        [&file](wchar_t* name, DWORD size) { return GetFinalPathNameByHandleW(file.get(), name, size, 0); });
    return real.empty() ? full : MarkedOnlyIfLong(real);
  }
  const std::size_t last = full.rfind('\\');
  if (last == std::string::npos || last <= kLongShareMark.size()) return full;
  return MarkedOnlyIfLong(std::string(TrimEnd(RealPath(full.substr(0, last)), "\\")) + full.substr(last));
}

// The C library's own function would keep others from renaming or deleting the file, and would not read one
// that another program has open for writing.
std::FILE* OpenFile(const std::string& path, const char* mode) {
  const std::string_view letters = mode;
  const bool writes = !letters.starts_with('r') || Contains(letters, "+");
  DWORD how = letters.starts_with('r') ? OPEN_EXISTING : OPEN_ALWAYS;
  if (letters.starts_with('w')) how = letters.ends_with('x') ? CREATE_NEW : CREATE_ALWAYS;
  OwnedHandle handle =
      OpenHandle(path, (letters.starts_with('r') ? GENERIC_READ : 0) | (writes ? GENERIC_WRITE : 0), how);
  if (!handle) {
    SetErrnoFromSystem();
    return nullptr;
  }
  const int descriptor = _open_osfhandle(reinterpret_cast<std::intptr_t>(handle.release()),
                                         letters.starts_with('a') ? _O_APPEND : 0);
  return _fdopen(descriptor, std::string(TrimEnd(letters, "x")).c_str());
}

bool IsHeldByAnother(const std::string& path) {
  return !OpenHandle(path, DELETE, OPEN_EXISTING, 0) && GetLastError() == ERROR_SHARING_VIOLATION;
}

// A virus scanner opens each new file for a moment.
std::error_code RenameOver(const std::string& from, const std::string& to) {
  constexpr int kTries = 20;
  constexpr DWORD kPauseMilliseconds = 50;
  for (int tries = 1;; ++tries) {
    if (MoveFileExW(ToWide(UsablePath(from)).c_str(), ToWide(UsablePath(to)).c_str(),
                    MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0)
      return {};
    const DWORD cause = GetLastError();
    if (tries == kTries || (cause != ERROR_SHARING_VIOLATION && cause != ERROR_ACCESS_DENIED))
      return {static_cast<int>(cause), std::system_category()};
    Sleep(kPauseMilliseconds);
  }
}

// A folder cannot be flushed, and NTFS keeps its names in a journal.
bool SyncToDisk(const std::string& path) {
  const DWORD attributes = GetFileAttributesW(ToWide(UsablePath(path)).c_str());
  if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) return true;
  const OwnedHandle file = OpenHandle(path, GENERIC_WRITE);
  if (file && FlushFileBuffers(file.get()) != 0) return true;
  SetErrnoFromSystem();
  return false;
}

void StartSyncToDisk(std::FILE* /*file*/) {}

std::optional<FileIdentity> IdentityOf(const std::string& path) {
  if (path == kStandardInputPath) return IdentityOf(stdin);
  return NamesOpenFile(path) ? std::nullopt : IdentityOfHandle(OpenHandle(path, 0).get());
}

std::optional<FileIdentity> IdentityOf(std::FILE* file) {
  return IdentityOfHandle(
      reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(file))));  // NOLINT(performance-no-int-to-ptr)
}

// A signal's handler has a thread of its own here, and may do anything.
void RemoveFileInSignal(const char* path) { DeleteFileW(ToWide(UsablePath(path)).c_str()); }

bool NamesOpenFile(const std::string& path) { return FullPath(path).starts_with(R"(\\.\)"); }

void FillWithSecrets(std::span<std::uint8_t> bytes) {
  if (BCryptGenRandom(nullptr, bytes.data(), static_cast<ULONG>(bytes.size()),
                      BCRYPT_USE_SYSTEM_PREFERRED_RNG) != 0)
    throw std::system_error(std::make_error_code(std::errc::io_error), "BCryptGenRandom");
}

std::int64_t ProcessId() { return GetCurrentProcessId(); }

bool IsRunning(std::int64_t process) {
  const OwnedHandle handle(OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(process)), CloseHandle);
  return handle ? WaitForSingleObject(handle.get(), 0) == WAIT_TIMEOUT
                : GetLastError() == ERROR_ACCESS_DENIED;
}

void KeepFreedMemory() {}

Utf8Locale::Utf8Locale() {
  [[maybe_unused]] static const char* const set_once = std::setlocale(LC_CTYPE, ".UTF8");
}

// The locale stays, since it is the whole process's.
Utf8Locale::~Utf8Locale() {}  // NOLINT(modernize-use-equals-default)

// Only beside the program and in the system's folders, never in the current one.
void* FunctionInLibrary(std::span<const char* const> names, const char* function) {
  for (const char* name : names) {
    if (HMODULE library = LoadLibraryExA(name, nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS))
      return reinterpret_cast<void*>(GetProcAddress(library, function));
  }
  return nullptr;
}

unsigned AvailableCores() { return std::max(1U, std::thread::hardware_concurrency()); }

// Double quotes serve in cmd.exe and PowerShell alike, unless the word has one, or a $.
std::string QuotedForShell(std::string_view word) {
  if (word.find_first_of("\"$`") == std::string_view::npos) return '"' + std::string(word) + '"';
  return '\'' + ReplaceAll(word, "'", "''") + '\'';
}

}  // namespace marcsift
