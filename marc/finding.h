#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marc/tag.h"

namespace marcsift::marc {

// The values are the bits of the store's `flags` columns.
enum class Severity : std::uint8_t { kNotice = 1, kWarning = 2, kError = 4 };
inline constexpr Severity kSeverities[] = {Severity::kError, Severity::kWarning, Severity::kNotice};

std::string_view Name(Severity severity);
std::optional<Severity> ParseSeverity(std::string_view name);

// Severities, or-ed.
using Flags = unsigned;
constexpr Flags FlagOf(Severity severity) { return static_cast<Flags>(severity); }

// A rule's public name and default severity.
struct Rule {
  std::string_view name;
  Severity severity;
};

// The rules that readers report. All others are in validate/rules.h.
inline constexpr Rule kRepairedStructure{"repaired-structure", Severity::kWarning};
inline constexpr Rule kEncodingMismatch{"encoding-mismatch", Severity::kWarning};

// Where in a record. Numbers count from 1; 0 means that the number does not apply.
struct Place {
  Tag tag = kLeaderTag;
  std::size_t field_no = 0;
  std::size_t subfield_no = 0;
  // What `check` counts by, below the tag: "$a", "ind1", "/07" or nothing.
  std::string part;

  bool operator==(const Place&) const = default;
};

struct Finding {
  Finding() = default;
  Finding(const Rule& broken, Place where, std::string what)
      : rule(broken.name), severity(broken.severity), place(std::move(where)), message(std::move(what)) {}

  std::string rule;
  Severity severity = Severity::kNotice;
  Place place;
  std::string message;
  // Silenced by a house rule: it sets no flag and is counted apart.
  bool waived = false;

  bool operator==(const Finding&) const = default;
};

using Findings = std::vector<Finding>;

}  // namespace marcsift::marc
