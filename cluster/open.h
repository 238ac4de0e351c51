#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "store/remote.h"

namespace marcsift::cluster {

struct Options {
  unsigned threads = 1;
  const std::atomic<bool>* cancelled = nullptr;
};

// The catalog's newest committed state, which is empty if nothing was loaded yet. Throws Error, naming the
// shard, unless each one answers and has its part.
std::shared_ptr<const store::Remote> OpenCatalog(const std::string& address, const Options& options);

}  // namespace marcsift::cluster
