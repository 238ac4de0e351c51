#include "cli/signals.h"

#include <csignal>
#include <cstdlib>

#include "marc/io/output.h"
#include "marc/io/platform.h"

namespace marcsift::cli {
namespace {

std::atomic<std::atomic<bool>*> stop_flag = nullptr;
std::atomic<bool> was_interrupted = false;

void OnSignal(int signal) {
  std::atomic<bool>* flag = stop_flag;
  if (flag != nullptr && signal != SIGPIPE && !was_interrupted.exchange(true)) {
    *flag = true;
    return;
  }
  marc::TemporaryFile::RemoveAll();
  // In the middle of a change, status 0 would claim that it was made.
  if (signal == SIGPIPE && flag == nullptr) std::_Exit(0);
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

}  // namespace

void CleanUpOnSignals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) marc::HandleSignal(signal, OnSignal);
  // A file that outgrows its limit is then a failed write, as on a full disk.
  marc::HandleSignal(SIGXFSZ, SIG_IGN);
}

GracefulStop::GracefulStop(std::atomic<bool>& flag) { stop_flag = &flag; }

GracefulStop::~GracefulStop() { stop_flag = nullptr; }

bool WasInterrupted() { return was_interrupted; }

}  // namespace marcsift::cli
