#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

// The door for browsers. docs/routes.md describes what it answers.
namespace marcsift::web {

struct Options {
  std::string store;
  std::vector<std::string> files;     // They are at hand as uploads are.
  std::optional<std::uint16_t> port;  // None: the usual one, or any if that is taken.
  bool is_read_only = false;
  unsigned threads = 0;
  std::int64_t wait_seconds = 0;
};

struct Addresses {
  std::string with_token;
  // For a browser's command line, which other users of the machine can see. It admits only the first visitor.
  std::string for_one_visit;
};

// Serves on the loopback address until `stops` is set, and then cancels the work under way. Meanwhile the
// process's current folder is that of the uploads, so that a question names an upload as it would a file.
// Throws Error if it cannot start.
void Serve(const Options& options, const std::atomic<bool>& stops,
           const std::function<void(const Addresses&)>& on_ready);

}  // namespace marcsift::web
