#pragma once

#include <atomic>

namespace marcsift::cli {

// From now on, a signal that ends the program first removes its temporary files, and a closed pipe ends it
// quietly with status 0.
void CleanUpOnSignals();

// While it lives, the first Ctrl-C or request to terminate only sets `flag`, so that a change can be rolled
// back tidily. A second one ends the program at once, which leaves the store just as sound.
class GracefulStop {
 public:
  explicit GracefulStop(std::atomic<bool>& flag);
  GracefulStop(const GracefulStop&) = delete;
  GracefulStop& operator=(const GracefulStop&) = delete;
  ~GracefulStop();
};

// Whether a GracefulStop was set off.
bool WasInterrupted();

}  // namespace marcsift::cli
