#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "marc/tag.h"

namespace marcsift::marc {

inline constexpr std::size_t kLeaderSize = 24;

// One character. MARC 21 allows only a-z and 0-9, but real records have others.
using SubfieldCode = char32_t;

struct Subfield {
  SubfieldCode code;
  std::string_view value;

  bool operator==(const Subfield&) const = default;
};

// A view into its Record, valid until that record changes.
struct Field {
  Tag tag;
  bool is_control = false;
  char ind1 = ' ';
  char ind2 = ' ';
  std::string_view value;  // Control fields only.
  std::span<const Subfield> subfields;

  std::optional<std::string_view> First(SubfieldCode code) const;
  bool Has(SubfieldCode code) const { return First(code).has_value(); }
  // A control field's value, or the subfields' values joined by spaces.
  std::string Text() const;

  bool operator==(const Field& other) const;
};

// A leader and fields in their own order. All text lives in one buffer, so a Record that is cleared and
// refilled allocates nothing. Text passed to the Add functions must not point into the same record.
class Record {
 public:
  Record() { Clear(); }
  Record(const Record& other) { *this = other; }
  Record& operator=(const Record& other);
  Record(Record&&) = default;
  Record& operator=(Record&&) = default;
  ~Record() = default;

  void Clear();
  // Cuts or pads `leader` to 24 characters.
  void SetLeader(std::string_view leader);
  void SetLeaderAt(std::size_t position, char value) { leader_[position] = value; }
  void AddControlField(Tag tag, std::string_view value);
  void AddDataField(Tag tag, char ind1, char ind2);
  // Adds to the last field, which must be a data field.
  void AddSubfield(SubfieldCode code, std::string_view value);
  void AddField(const Field& field);

  // Becomes a copy of `other` with `convert(value)` in place of every value.
  template <typename Convert>
  void AssignConverted(const Record& other, Convert&& convert) {
    Clear();
    leader_ = other.leader_;
    for (const Field& field : other.fields_) {
      if (field.is_control) {
        AddControlField(field.tag, convert(field.value));
        continue;
      }
      AddDataField(field.tag, field.ind1, field.ind2);
      for (const Subfield& subfield : field.subfields) AddSubfield(subfield.code, convert(subfield.value));
    }
  }

  std::string_view leader() const { return {leader_.data(), leader_.size()}; }
  std::span<const Field> fields() const { return fields_; }
  std::size_t subfield_count() const { return subfields_.size(); }
  // Every value, each followed by a space: for asking one question of all the text at once.
  std::string_view all_text() const { return {text_.data(), text_size_}; }

  const Field* First(Tag tag) const;
  bool Has(Tag tag) const { return First(tag) != nullptr; }
  // The value of the first control field with `tag`; empty if there is none.
  std::string_view ControlValue(Tag tag) const;

  bool operator==(const Record& other) const { return leader_ == other.leader_ && fields_ == other.fields_; }

 private:
  std::string_view Keep(std::string_view value);
  void GrowText(std::size_t needed);
  void GrowSubfields();

  std::array<char, kLeaderSize> leader_{};
  std::vector<Field> fields_;
  std::vector<Subfield> subfields_;
  std::vector<char> text_;
  std::size_t text_size_ = 0;
};

}  // namespace marcsift::marc
