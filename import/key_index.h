#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string_view>
#include <vector>

#include "store/database.h"

namespace marcsift::import {

// Finds records by a key's value, in eight bytes for each: part of the value's hash, and the record's id. It
// may also name records that do not have the value, or no longer do, so the caller checks each.
//
// It is built for each load from the key's own runs, which takes a fraction of a second for a million
// records. So any path can be a key, and stores that are never matched against carry no index.
class KeyIndex {
 public:
  // Fast for many; call Sort after the last.
  void Append(std::string_view value, store::RecordId id) { sorted_.push_back(EntryOf(value, id)); }
  void Sort();

  void Insert(std::string_view value, store::RecordId id);
  // Calls `visit` with each candidate until it returns false.
  void Find(std::string_view value, const std::function<bool(store::RecordId)>& visit) const;

 private:
  static std::uint64_t EntryOf(std::string_view value, store::RecordId id);

  std::vector<std::uint64_t> sorted_;
  std::set<std::uint64_t> recent_;  // Merged into sorted_ as it grows.
};

}  // namespace marcsift::import
