#pragma once

#include <array>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marc/record.h"

namespace re2 {
class RE2;
}

// What a format allows, whether it came from the built-in files, from house rules or from an Avram schema.
namespace marcsift::validate {

struct Condition;
struct Form;

inline constexpr std::size_t kAsciiSize = 128;

enum class Status : std::uint8_t { kCurrent, kObsolete, kNotYetDefined };

// What fields, subfields and codes have in common. A year is 0 where it is not known.
struct Element {
  std::string label;
  Status status = Status::kCurrent;
  int since = 0;
  // Without `since`: the element is newer than the first of these years, and no newer than the second.
  int after = 0;
  int by = 0;
  int obsolete_since = 0;
};

struct Code : Element {
  std::string value;
  std::string last;              // If set, the code is every number or letter from `value` to this one.
  marc::SubfieldCode needs = 0;  // For an indicator, the subfield that this value announces.

  bool Matches(std::string_view text) const;
};

struct Position;

// What a control field, a subfield, an indicator or some positions of one of them may hold.
struct ValueSpec {
  std::size_t min_length = 0;
  std::size_t max_length = 0;  // 0: any length.
  const Form* form = nullptr;
  std::shared_ptr<const re2::RE2> pattern;
  bool is_coded = false;
  std::size_t code_width = 0;  // If set, the value is a row of codes that are each this wide.
  std::vector<Code> codes;
  std::vector<Position> positions;

  // Set by Definitions::Finish.
  bool is_free = true;
  std::bitset<kAsciiSize> current_characters;

  const Code* FindCode(std::string_view text) const;
  // Adds the code, unless it is there.
  Code& DefineCode(std::string_view text);
  // The code that is `first`, or with `last` the range.
  Code& DefineCode(std::string_view first, std::string_view last);
  // Throws Error, with the cause alone, unless `expression` is RE2 syntax.
  void SetPattern(const std::string& expression);
};

struct Position {
  std::string label;
  std::size_t first = 0;
  std::size_t last = 0;
  bool is_optional = false;  // The value may end before it.
  ValueSpec value;
};

// More positions for those 006, 007 or 008 that describe one kind of material.
struct Layout {
  // For 007 the category, as in 007/00; otherwise the name of a marc::Material. Empty: for every field.
  std::string name;
  std::string label;
  ValueSpec value;
};

struct IndicatorSpec {
  std::string label;
  ValueSpec value;

  // One that must be blank.
  static IndicatorSpec Undefined();
};

struct SubfieldSpec : Element {
  marc::SubfieldCode code = 0;
  bool is_repeatable = true;
  bool is_discouraged = false;
  bool is_by_indicator = false;   // Belongs only where an indicator announces it.
  marc::SubfieldCode before = 0;  // The subfield that must come right after this one.
  const Condition* required = nullptr;
  const Condition* forbidden = nullptr;
  ValueSpec value;
};

struct FieldSpec : Element {
  marc::Tag tag;
  bool is_repeatable = true;
  bool is_open = false;  // Subfields that are not listed are allowed too.
  const Condition* required = nullptr;
  std::array<std::optional<IndicatorSpec>, 2> indicators;  // None: any value is allowed.
  std::vector<SubfieldSpec> subfields;
  ValueSpec value;
  std::vector<Layout> layouts;
  std::string example;  // What follows the tag.

  // Indexes into `subfields`. Those in `by_code` count from 1, and Definitions::Finish sets the others.
  std::array<std::uint8_t, kAsciiSize> by_code{};
  std::vector<std::size_t> required_subfields;

  const SubfieldSpec* FindSubfield(marc::SubfieldCode code) const {
    return code < kAsciiSize && by_code[code] != 0 ? &subfields[by_code[code] - 1U] : nullptr;
  }
  // Adds the subfield, unless it is there. `code` must be ASCII.
  SubfieldSpec& DefineSubfield(marc::SubfieldCode code);
};

// One format. It is built with Define, then closed with Finish.
class Definitions {
 public:
  // The leader is under LDR.
  const FieldSpec* Find(marc::Tag tag) const {
    const int number = tag.number();
    if (number < 0) return FindByLetters(tag);
    const std::size_t index = by_number_[static_cast<std::size_t>(number)];
    return index != 0 ? &fields_[index - 1] : nullptr;
  }
  const std::vector<FieldSpec>& fields() const { return fields_; }
  const std::vector<marc::Tag>& required_tags() const { return required_tags_; }

  // Adds the field, unless it is there. The result is valid until the next call.
  FieldSpec& Define(marc::Tag tag);
  // Gives every element the status that it had at the end of that year.
  void TurnBackTo(int year);
  void Finish();

  // A schema stands in for all of MARC 21, so the rules that go beyond definitions are off.
  bool is_from_schema = false;

 private:
  const FieldSpec* FindByLetters(marc::Tag tag) const;

  std::vector<FieldSpec> fields_;
  std::array<std::uint32_t, 1000> by_number_{};  // Indexes into fields_, counted from 1.
  std::vector<std::size_t> lettered_;
  std::vector<marc::Tag> required_tags_;
};

// The name of the Layout that the record's 006, 007 or 008 with this value has; empty if there is none.
std::string_view LayoutName(const marc::Record& record, marc::Tag tag, std::string_view value);

// "07" or "35-37".
std::string PositionName(std::size_t first, std::size_t last);
// The reverse. None unless `text` is one or two numbers in order.
std::optional<Position> ParsePosition(std::string_view text);

// Whether a tag that the format does not define is left to libraries: it has a 9, or is not a number.
bool IsLocalTag(marc::Tag tag);

}  // namespace marcsift::validate
