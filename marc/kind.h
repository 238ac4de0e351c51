#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "marc/record.h"

namespace marcsift::marc {

// Which of the five MARC 21 formats a record is in.
enum class Kind : std::uint8_t { kBibliographic, kAuthority, kHoldings, kClassification, kCommunity };
inline constexpr std::array<std::string_view, 5> kKindNames = {"bibliographic", "authority", "holdings",
                                                               "classification", "community"};

// Which layout a bibliographic record's 008/18-34 has.
enum class Material : std::uint8_t { kBook, kSerial, kMap, kMusic, kVisual, kComputer, kMixed };
inline constexpr std::array<std::string_view, 7> kMaterialNames = {"book",   "serial",   "map",  "music",
                                                                   "visual", "computer", "mixed"};

constexpr std::string_view Name(Kind kind) { return kKindNames[static_cast<std::size_t>(kind)]; }
constexpr std::string_view Name(Material material) {
  return kMaterialNames[static_cast<std::size_t>(material)];
}

std::optional<Kind> ParseKind(std::string_view name);

// By Leader/06. An unknown type counts as bibliographic.
Kind KindOf(const Record& record);
// By Leader/06-07. None for other kinds and for an unknown type.
std::optional<Material> MaterialOf(const Record& record);
// By a code of Leader/06 or 006/00 alone.
std::optional<Material> MaterialOfType(char type);

// UNIMARC shares MARC 21's structure but not its tags.
bool IsUnimarc(const Record& record);

// The length that MARC 21 gives a 006, 007 or 008 that starts as `value` does; none for other fields. Where
// the standard allows a short and a long form, the one that `value` fits.
std::optional<std::size_t> FixedFieldLength(Kind kind, Tag tag, std::string_view value);

}  // namespace marcsift::marc
