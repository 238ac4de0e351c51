#include "cli/pager.h"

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
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>

#include "marc/io/platform.h"
#include "marc/text/strings.h"

extern char** environ;  // NOLINT(readability-redundant-declaration): only some systems declare it.

namespace marcsift::cli {
namespace {

bool may_page = false;
std::atomic<pid_t> pager = 0;
std::atomic<bool> takes_messages = false;

std::size_t TerminalHeight() {
  constexpr std::size_t kClassicHeight = 24;
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 ? size.ws_row : kClassicHeight;
}

bool IsInstalled(const std::string& program) {
  if (Contains(program, "/")) return access(program.c_str(), X_OK) == 0;
  const char* path = std::getenv("PATH");
  return std::ranges::any_of(Split(path != nullptr ? path : "", ':'), [&](std::string_view folder) {
    return access((std::string(folder) + '/' + program).c_str(), X_OK) == 0;
  });
}

// A line for the shell; empty for no pager. One that is not there would swallow the answer.
std::string PagerCommand() {
  const char* chosen = std::getenv("PAGER");
  const char* terminal = std::getenv("TERM");
  if (chosen == nullptr && terminal != nullptr && std::string_view(terminal) == "dumb") return {};
  const std::string_view command = Trim(chosen != nullptr ? chosen : "less -FRX");
  std::string_view rest = command;
  const std::string program(ConsumeWord(rest));
  const bool is_shell_syntax = program.find_first_of("=\"'$~\\") != std::string::npos;
  return command.empty() || command == "cat" || !(is_shell_syntax || IsInstalled(program))
             ? ""
             : std::string(command);
}

// Safe in a signal handler.
void AwaitPager() {
  close(STDOUT_FILENO);
  if (takes_messages) close(STDERR_FILENO);
  while (waitpid(pager, nullptr, 0) < 0 && errno == EINTR) {
  }
}

// A pager outlives Ctrl-C, and must give the terminal back before the shell takes it.
void OnInterrupt(int signal) {
  marc::TemporaryFile::RemoveAll();
  AwaitPager();
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

void StartPager(const std::string& command) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return;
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
    takes_messages = marc::IsTerminal(stderr);
    dup2(ends[1], STDOUT_FILENO);
    if (takes_messages) dup2(ends[1], STDERR_FILENO);
    marc::HandleSignal(SIGINT, OnInterrupt);
  }
  posix_spawn_file_actions_destroy(&actions);
  for (const int end : ends) close(end);
}

class PagedTable : public query::RowWriter {
 public:
  explicit PagedTable(std::unique_ptr<query::RowWriter> table) : table_(std::move(table)) {}

  void Begin(const std::vector<std::string>& columns) override { table_->Begin(columns); }
  void Write(const query::Row& row) override {
    if (++lines_ == height_) PageIfLong(lines_);
    table_->Write(row);
  }
  void End() override { table_->End(); }

 private:
  std::unique_ptr<query::RowWriter> table_;
  std::size_t lines_ = 3;  // The header, its rule and the closing count.
  std::size_t height_ = TerminalHeight();
};

}  // namespace

Paging::Paging() { may_page = true; }

Paging::~Paging() {
  may_page = false;
  if (pager == 0) return;
  static_cast<void>(std::fflush(stdout));
  AwaitPager();
}

void PageIfLong(std::size_t lines) {
  if (!may_page || !marc::IsTerminal(stdout) || lines < TerminalHeight()) return;
  if (const std::string command = PagerCommand(); !command.empty()) StartPager(command);
}

std::unique_ptr<query::RowWriter> Paged(std::unique_ptr<query::RowWriter> table) {
  return std::make_unique<PagedTable>(std::move(table));
}

}  // namespace marcsift::cli
