#include "cli/relay.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <optional>
#include <thread>

#include "base/error.h"
#include "base/io/platform.h"
#include "cli/posix/backlog.h"

namespace marcsift::cli {
namespace {

bool WriteAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd wanted{descriptor, POLLOUT, 0};
      poll(&wanted, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

struct Relay {
  // Closing `from` is how the command learns that the reader has left.
  void Collect(int from) {
    std::array<char, std::size_t{64} << 10U> buffer{};
    for (bool is_open = true; is_open;) {
      const ssize_t count = read(from, buffer.data(), buffer.size());
      // After a failure of ours the pipe stays open, or the command would end as if all were well.
      is_open = count > 0 ? backlog.Give({buffer.data(), static_cast<std::size_t>(count)}) || !is_whole
                          : count < 0 && errno == EINTR;
    }
    close(from);
    backlog.EndGiving();
  }

  void Deliver(int to) {
    try {
      for (std::string piece = backlog.Take(); !piece.empty() && WriteAll(to, piece);) piece = backlog.Take();
    } catch (const Error&) {
      is_whole = false;
    }
    backlog.EndTaking();
    close(to);
  }

  Backlog backlog;
  std::thread collector;
  std::thread deliverer;
  bool takes_messages = false;
  std::atomic<bool> is_whole = true;
};

std::optional<Relay> relay;

}  // namespace

void StartRelay() {
  struct stat output {};
  if (relay || fstat(STDOUT_FILENO, &output) != 0 || !(S_ISFIFO(output.st_mode) || S_ISSOCK(output.st_mode)))
    return;
  // A closed standard stream would lend its number to the pipe.
  if (fcntl(STDIN_FILENO, F_GETFD) < 0 || fcntl(STDERR_FILENO, F_GETFD) < 0) return;
  const int reader = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  if (reader < 0) return;
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) {
    close(reader);
    return;
  }
  Relay& started = relay.emplace();
  started.takes_messages = IdentityOf(stderr) == IdentityOf(stdout);
  // Threads inherit the mask. Signals are for the command, and a closed pipe is a failed write to these two.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  started.collector = std::thread(&Relay::Collect, &started, ends[0]);
  started.deliverer = std::thread(&Relay::Deliver, &started, reader);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  dup2(ends[1], STDOUT_FILENO);
  if (started.takes_messages) dup2(ends[1], STDERR_FILENO);
  close(ends[1]);
}

bool FinishRelay() {
  if (!relay) return true;
  static_cast<void>(std::fflush(stdout));
  close(STDOUT_FILENO);
  if (relay->takes_messages) close(STDERR_FILENO);
  relay->collector.join();
  relay->deliverer.join();
  const bool is_whole = relay->is_whole;
  relay.reset();
  return is_whole;
}

}  // namespace marcsift::cli
