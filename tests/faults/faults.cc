// Preloaded into the program by tests/cli/crash_test.cc. From the FAULT_AT-th write or sync on, the disk is
// full (FAULT=full) or the process is killed (FAULT=kill). The file FAULT_MARK is made when
// that point is reached. With FAULT=send, as in tests/cluster/crash_test.cc, only what is sent to the network
// counts, and after that the process FAULT_PID is killed, or else this one.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/types.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace {

bool CountsSends() { return std::string_view(std::getenv("FAULT")) == "send"; }

bool HasFault() {
  static std::atomic<long> count = 0;
  if (++count < std::strtol(std::getenv("FAULT_AT"), nullptr, 10)) return false;
  static_cast<void>(std::fclose(std::fopen(std::getenv("FAULT_MARK"), "w")));
  if (std::string_view(std::getenv("FAULT")) == "kill") static_cast<void>(std::raise(SIGKILL));
  errno = ENOSPC;
  return true;
}

template <typename Result, typename... Arguments>
Result UnlessFault(const char* name, Arguments... arguments) {
  return !CountsSends() && HasFault()
             ? -1
             : reinterpret_cast<Result (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

}  // namespace

// The names that the linker sees are the C library's.
ssize_t FaultyWrite(int file, const void* bytes, std::size_t size, off_t offset) __asm__("pwrite64");
int FaultySync(int file) __asm__("fsync");
int FaultyDataSync(int file) __asm__("fdatasync");
ssize_t FaultySend(int socket, const void* bytes, std::size_t size, int flags) __asm__("send");

ssize_t FaultyWrite(int file, const void* bytes, std::size_t size, off_t offset) {
  return UnlessFault<ssize_t>("pwrite64", file, bytes, size, offset);
}
int FaultySync(int file) { return UnlessFault<int>("fsync", file); }
int FaultyDataSync(int file) { return UnlessFault<int>("fdatasync", file); }

ssize_t FaultySend(int socket, const void* bytes, std::size_t size, int flags) {
  const ssize_t sent =
      reinterpret_cast<decltype(FaultySend)*>(dlsym(RTLD_NEXT, "send"))(socket, bytes, size, flags);
  static std::atomic<bool> has_killed = false;
  if (CountsSends() && HasFault() && !has_killed.exchange(true)) {
    const char* victim = std::getenv("FAULT_PID");
    kill(victim != nullptr ? static_cast<pid_t>(std::strtol(victim, nullptr, 10)) : getpid(), SIGKILL);
  }
  return sent;
}
