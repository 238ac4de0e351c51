#include "base/io/platform.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <filesystem>
#include <system_error>
#include <thread>

#include "base/text/strings.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace marcsift {

std::string FullPath(const std::string& path) {
  std::error_code error;
  const std::filesystem::path full = std::filesystem::absolute(path, error);
  return error ? path : full.string();
}

std::string RealPath(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::path real = fs::weakly_canonical(FullPath(path), error);
  // A link may lead nowhere yet, as one to the journal of a store at rest does.
  if (!error && fs::is_symlink(real, error))
    real = fs::weakly_canonical(real.parent_path() / fs::read_symlink(real, error), error);
  return real.empty() ? path : real.string();
}

std::string UsablePath(const std::string& path) { return path; }

std::FILE* OpenFile(const std::string& path, const char* mode) { return std::fopen(path.c_str(), mode); }

bool IsHeldByAnother(const std::string& /*path*/) { return false; }

std::error_code RenameOver(const std::string& from, const std::string& to) {
  std::error_code error;
  std::filesystem::rename(from, to, error);
  return error;
}

std::string QuotedForShell(std::string_view word) { return '\'' + ReplaceAll(word, "'", "'\\''") + '\''; }

bool SyncToDisk(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool synced = fsync(descriptor) == 0;
  close(descriptor);
  return synced;
}

void StartSyncToDisk([[maybe_unused]] std::FILE* file) {
#ifdef __linux__
  sync_file_range(fileno(file), 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

std::optional<FileIdentity> IdentityOf(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

std::optional<FileIdentity> IdentityOf(std::FILE* file) {
  struct stat status {};
  if (fstat(fileno(file), &status) != 0) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

void RemoveFileInSignal(const char* path) { unlink(path); }

bool NamesOpenFile(const std::string& path) {
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/");
}

void FillWithSecrets(std::span<std::uint8_t> bytes) {
  if (getentropy(bytes.data(), bytes.size()) != 0)
    throw std::system_error(errno, std::generic_category(), "getentropy");
}

std::int64_t ProcessId() { return getpid(); }

bool IsRunning(std::int64_t process) { return kill(static_cast<pid_t>(process), 0) == 0 || errno != ESRCH; }

void KeepFreedMemory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_TOP_PAD, 4 << 20);
#endif
}

Utf8Locale::Utf8Locale() {
  static const auto utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (utf8 != nullptr) former_ = uselocale(utf8);
}

Utf8Locale::~Utf8Locale() {
  if (former_ != nullptr) uselocale(static_cast<locale_t>(former_));
}

void* FunctionInLibrary(std::span<const char* const> names, const char* function) {
  for (const char* name : names) {
    if (void* library = dlopen(name, RTLD_LAZY | RTLD_LOCAL)) return dlsym(library, function);
  }
  return nullptr;
}

unsigned AvailableCores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<unsigned>(CPU_COUNT(&cores));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace marcsift
