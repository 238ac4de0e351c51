#pragma once

#include <algorithm>

#include "base/text/strings.h"
#include "output/reports/census.h"

namespace marcsift::output {

inline constexpr std::size_t kLongestKey = 80;

inline std::string_view MaterialKey(marc::Kind kind, std::string_view material) {
  if (!material.empty()) return material;
  return kind == marc::Kind::kBibliographic ? "unknown" : marc::Name(kind);
}

inline std::string PlaceKey(std::string_view tag, std::string_view part) {
  return std::string(tag).append(!part.empty() && IsLower(part[0]) ? " " : "").append(part);
}

// The entry for `key`, made if there is room, and otherwise the one for kOtherKeys.
template <typename Value>
Value& Entry(Keyed<Value>& entries, std::string_view key) {
  constexpr std::size_t kMostKeys = 4000;
  if (const auto found = entries.find(key); found != entries.end()) return found->second;
  return entries[std::string(entries.size() < kMostKeys ? key : kOtherKeys)];
}

Census CountWindow(query::Connection& connection, query::Window window, const CensusOptions& options);

}  // namespace marcsift::output
