#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "base/text/json.h"
#include "web/work_folder.h"

namespace marcsift::web {

struct Call;

// A change that the user has been shown. Only these are ever written.
struct Preview {
  // The store's state and the count of replaced uploads, from before the preview was worked out.
  std::string state;
  std::int64_t replacements = 0;
  std::function<Json(Call&)> apply = {};
  std::shared_ptr<ResultFile> fates = {};  // Of a load.
  std::string ticket = {};
};

// The latest previews. Safe on any thread.
class Previews {
 public:
  static constexpr std::size_t kMostKept = 20;

  // Returns its ticket.
  std::string Keep(Preview preview);
  // Throws Error if it is not kept.
  Preview Find(const std::string& ticket) const;

 private:
  mutable std::mutex mutex_;
  std::deque<Preview> previews_;
};

}  // namespace marcsift::web
