#include "cli/platform.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "base/text/strings.h"

extern char** environ;  // NOLINT(readability-redundant-declaration): only some systems declare it.

namespace marcsift::cli {
namespace {

std::atomic<pid_t> pager = 0;
std::atomic<bool> pager_takes_messages = false;

std::optional<std::size_t> TerminalSize(std::FILE* stream, unsigned short winsize::*side,
                                        std::size_t classic) {
  if (!IsTerminal(stream)) return std::nullopt;
  winsize size{};
  return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.*side > 0 ? size.*side : classic;
}

void HandleSignal(int signal, SignalHandler handler) {
  struct sigaction action {};
  sigaction(signal, nullptr, &action);
  if (action.sa_handler == SIG_IGN && signal != SIGPIPE) return;  // As under nohup.
  action = {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void PrepareStreams() {}

bool WriteToStream(std::FILE* stream, std::string_view bytes) {
  return bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
}

std::vector<std::string> ProgramArguments(std::span<char*> given) { return {given.begin() + 1, given.end()}; }

std::vector<std::string> FilesMeantBy(const std::string& word) { return {word}; }

bool HasOwnWindow() { return false; }

std::string HomeFolder() { return std::string(Environment("HOME").value_or("")); }

bool ShowsColor(std::FILE* stream) { return IsTerminal(stream) && Environment("TERM") != "dumb"; }

void SignalClosedPipe(std::FILE* /*stream*/) {}

bool IsTerminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }
std::optional<std::size_t> TerminalWidth(std::FILE* stream) {
  return TerminalSize(stream, &winsize::ws_col, 80);
}
std::optional<std::size_t> TerminalHeight(std::FILE* stream) {
  return TerminalSize(stream, &winsize::ws_row, 24);
}

void HandleInterrupt(SignalHandler handler) { HandleSignal(SIGINT, handler); }

void HandleEndingSignals(SignalHandler handler) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) HandleSignal(signal, handler);
  // A file that outgrows its limit is then a failed write, as on a full disk.
  HandleSignal(SIGXFSZ, SIG_IGN);
}

bool IsClosedPipe(int signal) { return signal == SIGPIPE; }

void EndBySignal(int signal) {
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

bool CanRun(std::string_view command) {
  const std::string program(ConsumeWord(command));
  if (program.find_first_of("=\"'$~\\") != std::string::npos) return true;
  if (Contains(program, "/")) return access(program.c_str(), X_OK) == 0;
  return std::ranges::any_of(Split(Environment("PATH").value_or(""), ':'), [&](std::string_view folder) {
    return access((std::string(folder) + '/' + program).c_str(), X_OK) == 0;
  });
}

bool OpenInBrowser(const std::string& address) {
  if (!CanRun("xdg-open")) return false;
  // In a group of its own, the browser outlives the Ctrl-C that ends this program.
  std::array<std::string, 4> words{"sh", "-c", R"(xdg-open "$0" </dev/null >/dev/null 2>&1 &)", address};
  const std::array<char*, 5> arguments{words[0].data(), words[1].data(), words[2].data(), words[3].data()};
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t process = 0;
  const bool has_started =
      posix_spawn(&process, "/bin/sh", nullptr, &attributes, arguments.data(), environ) == 0;
  posix_spawnattr_destroy(&attributes);
  return has_started && waitpid(process, nullptr, 0) == process;
}

bool StartPager(const std::string& command) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return false;
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  // A plain `less` would show the codes for bold as they are.
  std::string script = R"(export LESS="${LESS-FRX}" LESSCHARSET="${LESSCHARSET-utf-8}"; )" + command;
  std::string shell = "sh";
  std::string option = "-c";
  const std::array<char*, 4> arguments{shell.data(), option.data(), script.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
  if (pid_t process = 0;
      posix_spawn(&process, "/bin/sh", &actions, nullptr, arguments.data(), environ) == 0) {
    pager = process;
    pager_takes_messages = IsTerminal(stderr);
    dup2(ends[1], STDOUT_FILENO);
    if (pager_takes_messages) dup2(ends[1], STDERR_FILENO);
  }
  posix_spawn_file_actions_destroy(&actions);
  for (const int end : ends) close(end);
  return pager != 0;
}

void AwaitPager() {
  if (pager == 0) return;
  close(STDOUT_FILENO);
  if (pager_takes_messages) close(STDERR_FILENO);
  while (waitpid(pager, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace marcsift::cli
