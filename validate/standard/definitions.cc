#include "validate/standard/definitions.h"

#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>

#include "base/error.h"
#include "base/text/strings.h"
#include "marc/kind.h"

namespace marcsift::validate {
namespace {

template <typename Visit>
void ForEachValue(ValueSpec& value, Visit& visit) {
  visit(value);
  for (Position& position : value.positions) ForEachValue(position.value, visit);
}

template <typename Visit>
void ForEachValue(FieldSpec& field, Visit visit) {
  ForEachValue(field.value, visit);
  for (Layout& layout : field.layouts) ForEachValue(layout.value, visit);
  for (SubfieldSpec& subfield : field.subfields) ForEachValue(subfield.value, visit);
  for (std::optional<IndicatorSpec>& indicator : field.indicators) {
    if (indicator) ForEachValue(indicator->value, visit);
  }
}

void TurnBack(Element& element, int year) {
  if (element.obsolete_since > year) element.status = Status::kCurrent;
  if (element.since > year || element.after >= year) element.status = Status::kNotYetDefined;
}

void Index(ValueSpec& value) {
  value.is_free = value.max_length == 0 && value.form == nullptr && !value.pattern && !value.is_coded &&
                  value.positions.empty();
  value.current_characters.reset();
  for (const Code& code : value.codes) {
    if (code.value.size() != 1 || code.status != Status::kCurrent) continue;
    const auto last = static_cast<unsigned char>(code.last.empty() ? code.value[0] : code.last[0]);
    for (std::size_t c = static_cast<unsigned char>(code.value[0]); c <= last && c < kAsciiSize; ++c) {
      value.current_characters.set(c);
    }
  }
}

}  // namespace

bool Code::Matches(std::string_view text) const {
  if (last.empty()) return text == value;
  return text.size() == value.size() && (IsDigits(text) || text.size() == 1) && text >= value && text <= last;
}

const Code* ValueSpec::FindCode(std::string_view text) const {
  const auto found = std::ranges::find_if(codes, [text](const Code& code) { return code.Matches(text); });
  return found != codes.end() ? &*found : nullptr;
}

Code& ValueSpec::DefineCode(std::string_view text) {
  const std::size_t half = text.size() / 2;
  const bool is_range = text == "a-z" || (text.size() % 2 == 1 && text[half] == '-' &&
                                          IsDigits(text.substr(0, half)) && IsDigits(text.substr(half + 1)));
  return is_range ? DefineCode(text.substr(0, half), text.substr(half + 1)) : DefineCode(text, {});
}

Code& ValueSpec::DefineCode(std::string_view first, std::string_view last) {
  is_coded = true;
  for (Code& code : codes) {
    if (code.value == first && code.last == last) return code;
  }
  Code& code = codes.emplace_back();
  code.value = first;
  code.last = last;
  return code;
}

void ValueSpec::SetPattern(const std::string& expression) {
  pattern = std::make_shared<const re2::RE2>(expression, re2::RE2::Quiet);
  if (!pattern->ok()) throw Error(ErrorKind::kInput, {}, "the pattern cannot be used: " + pattern->error());
}

IndicatorSpec IndicatorSpec::Undefined() {
  IndicatorSpec indicator{.label = "Undefined"};
  indicator.value.DefineCode(" ").label = "Undefined";
  return indicator;
}

SubfieldSpec& FieldSpec::DefineSubfield(marc::SubfieldCode code) {
  if (by_code.at(code) == 0) {
    subfields.emplace_back().code = code;
    by_code[code] = static_cast<std::uint8_t>(subfields.size());
  }
  return subfields[by_code[code] - 1U];
}

const FieldSpec* Definitions::FindByLetters(marc::Tag tag) const {
  for (const std::size_t index : lettered_) {
    if (fields_[index].tag == tag) return &fields_[index];
  }
  return nullptr;
}

FieldSpec& Definitions::Define(marc::Tag tag) {
  if (const FieldSpec* known = Find(tag)) return fields_[static_cast<std::size_t>(known - fields_.data())];
  if (tag.number() < 0) {
    lettered_.push_back(fields_.size());
  } else {
    by_number_[static_cast<std::size_t>(tag.number())] = static_cast<std::uint32_t>(fields_.size() + 1);
  }
  fields_.emplace_back().tag = tag;
  return fields_.back();
}

void Definitions::TurnBackTo(int year) {
  for (FieldSpec& field : fields_) {
    TurnBack(field, year);
    for (SubfieldSpec& subfield : field.subfields) TurnBack(subfield, year);
    ForEachValue(field, [year](ValueSpec& value) {
      for (Code& code : value.codes) TurnBack(code, year);
    });
  }
}

void Definitions::Finish() {
  required_tags_.clear();
  for (FieldSpec& field : fields_) {
    if (field.required != nullptr && field.tag != marc::kLeaderTag) required_tags_.push_back(field.tag);
    field.required_subfields.clear();
    for (std::size_t i = 0; i < field.subfields.size(); ++i) {
      if (field.subfields[i].required != nullptr) field.required_subfields.push_back(i);
    }
    ForEachValue(field, Index);
  }
}

std::string PositionName(std::size_t first, std::size_t last) {
  return first == last ? fmt::format("{:02}", first) : fmt::format("{:02}-{:02}", first, last);
}

std::optional<Position> ParsePosition(std::string_view text) {
  const std::size_t hyphen = text.find('-');
  const auto first = ParseDigits(text.substr(0, hyphen));
  const auto last = hyphen == std::string_view::npos ? first : ParseDigits(text.substr(hyphen + 1));
  if (!first || !last || *last < *first) return std::nullopt;
  return Position{.first = static_cast<std::size_t>(*first), .last = static_cast<std::size_t>(*last)};
}

bool IsLocalTag(marc::Tag tag) { return tag.number() < 0 || IsOneOf('9', tag.text()); }

std::string_view LayoutName(const marc::Record& record, marc::Tag tag, std::string_view value) {
  if (tag == "007") return value.substr(0, 1);
  const std::optional<marc::Material> material =
      tag == "006" && !value.empty() ? marc::MaterialOfType(value[0]) : marc::MaterialOf(record);
  return material ? Name(*material) : "";
}

}  // namespace marcsift::validate
