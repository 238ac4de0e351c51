#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "marc/record.h"

// MARCspec, the path language at https://marcspec.github.io/MARCspec/.
namespace marcsift::query::marcspec {

// Either end may be kLast, written #. With kLast at the start, the end counts backwards from there.
struct Range {
  static constexpr std::size_t kLast = SIZE_MAX;
  std::size_t start = 0;
  std::size_t end = kLast;
};

struct Subfields {
  char first;
  char last;
  std::optional<Range> index;
};

// Abbreviations are expanded, so every reference is whole.
struct Reference {
  std::string tag;  // A dot is any character.
  std::optional<Range> index;
  std::optional<Subfields> subfields;
  std::optional<Range> characters;
  int indicator = 0;
  // In a condition: it means the field, or the subfield, that the condition is being asked of.
  bool is_same_field = false;
  bool is_same_subfield = false;
};

using Term = std::variant<Reference, std::string>;

enum class Operator : std::uint8_t { kNotEqual, kNotIncludes, kEqual, kIncludes, kNotExists, kExists };

struct Condition {
  Term left;
  Operator op = Operator::kExists;
  Term right;
};

struct Selector {
  Reference reference;
  std::vector<std::vector<Condition>> subspecs;  // One condition of each must hold.
};

// Several only for subfields, as in 245$a$b.
using Spec = std::vector<Selector>;

// Throws Error.
Spec Parse(std::string_view text);

// In the record's own order.
std::vector<std::string> Evaluate(const Spec& spec, const marc::Record& record);

}  // namespace marcsift::query::marcspec
