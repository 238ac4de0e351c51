#include "import/key_index.h"

#include <algorithm>

namespace marcsift::import {
namespace {

constexpr std::uint64_t kIdMask = (std::uint64_t{1} << 30U) - 1;

}  // namespace

std::uint64_t KeyIndex::EntryOf(std::string_view value, store::RecordId id) {
  return (std::uint64_t{std::hash<std::string_view>()(value)} << 30U) | static_cast<std::uint64_t>(id);
}

void KeyIndex::Sort() { std::ranges::sort(sorted_); }

void KeyIndex::Insert(std::string_view value, store::RecordId id) {
  const std::uint64_t entry = EntryOf(value, id);
  if (!std::ranges::binary_search(sorted_, entry)) recent_.insert(entry);
  if (recent_.size() < 1024 + sorted_.size() / 32) return;
  const auto middle = sorted_.insert(sorted_.end(), recent_.begin(), recent_.end());
  std::inplace_merge(sorted_.begin(), middle, sorted_.end());
  recent_.clear();
}

void KeyIndex::Find(std::string_view value, const std::function<bool(store::RecordId)>& visit) const {
  const std::uint64_t first = EntryOf(value, 0);
  const auto visit_from = [&](auto entry, auto end) {
    for (; entry != end && (*entry & ~kIdMask) == first; ++entry) {
      if (!visit(static_cast<store::RecordId>(*entry & kIdMask))) return false;
    }
    return true;
  };
  if (visit_from(std::ranges::lower_bound(sorted_, first), sorted_.end()))
    visit_from(recent_.lower_bound(first), recent_.end());
}

}  // namespace marcsift::import
