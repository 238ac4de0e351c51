#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace marcsift::store {

class Remote;

inline constexpr std::int64_t kUsualWaitSeconds = 15;

// How a command waits for a store that others are using.
struct Patience {
  std::int64_t seconds = kUsualWaitSeconds;
  // Optional. After a moment's wait, it is given a line that says what for. It must not throw.
  std::function<void(const std::string&)> on_wait;
  // Optional. Set it to end the wait with an Error.
  const std::atomic<bool>* is_cancelled = nullptr;
  // Optional. A writer's turn is of no use unless the store still has this Store::State.
  std::optional<std::string> required_state = {};
  // Gives the present state of the catalog at an address. Without it, only files can be opened.
  std::function<std::shared_ptr<const Remote>(const std::string& address)> connect = {};
};

}  // namespace marcsift::store
