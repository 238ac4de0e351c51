#include "marc/record.h"

#include <algorithm>

namespace marcsift::marc {

std::optional<std::string_view> Field::First(SubfieldCode code) const {
  for (const Subfield& subfield : subfields) {
    if (subfield.code == code) return subfield.value;
  }
  return std::nullopt;
}

std::string Field::Text() const {
  std::string text(value);
  for (const Subfield& subfield : subfields) {
    if (&subfield != subfields.data()) text += ' ';
    text += subfield.value;
  }
  return text;
}

bool Field::operator==(const Field& other) const {
  return tag == other.tag && is_control == other.is_control && ind1 == other.ind1 && ind2 == other.ind2 &&
         value == other.value && std::ranges::equal(subfields, other.subfields);
}

Record& Record::operator=(const Record& other) {
  if (this != &other) AssignConverted(other, [](std::string_view value) { return value; });
  return *this;
}

void Record::Clear() {
  leader_.fill(' ');
  fields_.clear();
  subfields_.clear();
  text_size_ = 0;
}

void Record::SetLeader(std::string_view leader) {
  leader_.fill(' ');
  leader.copy(leader_.data(), kLeaderSize);
}

void Record::AddControlField(Tag tag, std::string_view value) {
  const std::string_view kept = Keep(value);
  fields_.push_back({.tag = tag, .is_control = true, .value = kept});
}

void Record::AddDataField(Tag tag, char ind1, char ind2) {
  Field& field = fields_.emplace_back();
  field.tag = tag;
  field.ind1 = ind1;
  field.ind2 = ind2;
}

void Record::AddSubfield(SubfieldCode code, std::string_view value) {
  if (subfields_.size() == subfields_.capacity()) GrowSubfields();
  const std::string_view kept = Keep(value);
  Subfield& subfield = subfields_.emplace_back();
  subfield.code = code;
  subfield.value = kept;
  Field& field = fields_.back();
  field.subfields = std::span(subfields_).last(field.subfields.size() + 1);
}

void Record::AddField(const Field& field) {
  if (field.is_control) return AddControlField(field.tag, field.value);
  AddDataField(field.tag, field.ind1, field.ind2);
  for (const Subfield& subfield : field.subfields) AddSubfield(subfield.code, subfield.value);
}

const Field* Record::First(Tag tag) const {
  const auto found = std::ranges::find(fields_, tag, &Field::tag);
  return found == fields_.end() ? nullptr : &*found;
}

std::string_view Record::ControlValue(Tag tag) const {
  const Field* field = First(tag);
  return field != nullptr ? field->value : std::string_view();
}

std::string_view Record::Keep(std::string_view value) {
  const std::size_t needed = text_size_ + value.size() + 1;
  if (needed > text_.size()) GrowText(needed);
  char* start = text_.data() + text_size_;
  value.copy(start, value.size());
  start[value.size()] = ' ';
  text_size_ = needed;
  return {start, value.size()};
}

void Record::GrowText(std::size_t needed) {
  std::vector<char> grown(std::max<std::size_t>(2 * needed, 2048));
  std::copy_n(text_.begin(), text_size_, grown.begin());
  const auto move = [&](std::string_view& value) {
    value = {grown.data() + (value.data() - text_.data()), value.size()};
  };
  for (Field& field : fields_) {
    if (field.is_control) move(field.value);
  }
  for (Subfield& subfield : subfields_) move(subfield.value);
  text_.swap(grown);
}

void Record::GrowSubfields() {
  subfields_.reserve(std::max<std::size_t>(2 * subfields_.size(), 64));
  std::size_t first = 0;
  for (Field& field : fields_) {
    field.subfields = std::span(subfields_).subspan(first, field.subfields.size());
    first += field.subfields.size();
  }
}

}  // namespace marcsift::marc
