#include "web/previews.h"

#include <algorithm>

#include "base/error.h"
#include "web/gate.h"

namespace marcsift::web {

std::string Previews::Keep(Preview preview) {
  preview.ticket = NewSecret();
  const std::lock_guard lock(mutex_);
  if (previews_.size() == kMostKept) previews_.pop_front();
  return previews_.emplace_back(std::move(preview)).ticket;
}

Preview Previews::Find(const std::string& ticket) const {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(previews_, ticket, &Preview::ticket);
  if (found == previews_.end())
    throw Error(ErrorKind::kOutdated, {}, "there is no preview with this ticket; nothing was changed",
                {"preview it again"});
  return *found;
}

}  // namespace marcsift::web
