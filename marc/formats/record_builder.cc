#include "marc/formats/record_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "marc/error.h"
#include "marc/kind.h"
#include "marc/limits.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kDefaultLeader = "00000nam a2200000uu 4500";

bool IsLikelyIndicator(char c) { return IsDigit(c) || c == ' '; }

// The text of a field that belongs in a control field; none if it has several subfields, as danMARC's do.
std::optional<std::string_view> AsControlValue(const Field& field) {
  if (field.is_control) return field.value;
  if (!field.tag.IsControl() || field.subfields.size() > 1) return std::nullopt;
  return field.subfields.empty() ? std::string_view() : field.subfields.front().value;
}

}  // namespace

RecordBuilder::RecordBuilder(Decoded& decoded) : decoded_(decoded), record_(decoded.record) {
  record_.Clear();
  decoded_.findings.clear();
  decoded_.is_verbatim = false;
}

void RecordBuilder::SetLeader(std::string_view leader) {
  if (has_leader_) throw BadRecord("it has two leaders");
  if (Trim(leader).empty()) return;
  has_leader_ = true;
  if (leader.size() == kLeaderSize && IsPlainAscii(leader)) return record_.SetLeader(leader);

  std::string repaired;
  for (std::string_view rest = leader; !rest.empty();) {
    // At the right length in bytes, each byte is a position.
    const char32_t c =
        leader.size() == kLeaderSize ? static_cast<std::uint8_t>(rest.front()) : ConsumeCharacter(rest);
    if (leader.size() == kLeaderSize) rest.remove_prefix(1);
    repaired += c > ' ' && c <= '~' ? static_cast<char>(c) : ' ';
  }
  // A leader whose record length was blank, and was trimmed off.
  if (repaired.size() + 5 == kLeaderSize && IsLetter(repaired[0])) repaired.insert(0, "00000");
  if (repaired.size() < kLeaderSize) repaired += "         a22        4500"sv.substr(repaired.size());
  record_.SetLeader(repaired);
  Repaired(fmt::format("the leader {} is not 24 plain characters; it was read as {}", Quoted(leader),
                       Quoted(record_.leader())));
}

void RecordBuilder::AddControlField(std::string_view tag_text, std::string_view value) {
  const Tag tag = ReadTag(tag_text);
  if (tag == kLeaderTag && !has_leader_) return SetLeader(value);
  if (tag.number() >= 10) {
    AddContent(tag, value);
    if (record_.fields().back().subfields.empty()) RepairedField("it is written as a control field");
  } else {
    record_.AddControlField(tag, value);
  }
  ReportPaddedTag();
}

void RecordBuilder::AddDataField(std::string_view tag, std::string_view ind1, std::string_view ind2) {
  StartDataField(ReadTag(tag), ind1, ind2);
  ReportPaddedTag();
}

void RecordBuilder::AddSubfield(std::string_view code, std::string_view value) {
  CheckSize();
  std::string_view rest = code.size() > 1 ? Trim(code) : code;
  const std::string_view tag = record_.fields().back().tag.text();
  if (rest.empty()) throw BadRecord(fmt::format("a subfield of {} has no code", tag));
  const SubfieldCode character = ConsumeCharacter(rest);
  if (!rest.empty())
    throw BadRecord(fmt::format("the subfield code {} in {} is not one character", Quoted(code), tag));
  record_.AddSubfield(IsControlCharacter(character) ? kReplacementCharacter : character, value);
}

void RecordBuilder::AddLooseText(std::string_view text) {
  if (Trim(text).empty()) return;
  record_.AddSubfield('a', text);
  RepairedField(fmt::format("{} stands in no subfield; it was put in $a", Quoted(text)));
}

void RecordBuilder::AddField(std::string_view tag, std::string_view content) {
  AddContent(ReadTag(tag), content);
  ReportPaddedTag();
}

void RecordBuilder::AddContent(Tag tag, std::string_view content) {
  std::size_t delimiter = content.size() > 2 && content[2] == kSubfieldDelimiter &&
                                  content[0] != kSubfieldDelimiter && content[1] != kSubfieldDelimiter
                              ? 2
                              : content.find(kSubfieldDelimiter);
  const bool is_control =
      tag.IsControl() ? delimiter > 2 : tag.number() < 0 && delimiter == std::string_view::npos;
  if (is_control) return record_.AddControlField(tag, content);

  std::string_view head = content.substr(0, delimiter);
  const bool has_indicators = head.size() <= 2 || (IsLikelyIndicator(head[0]) && IsLikelyIndicator(head[1]));
  if (has_indicators) {
    StartDataField(tag, Slice(head, 0, 1), Slice(head, 1, 1));
    head = Slice(head, 2);
  } else {
    StartDataField(tag, {}, {});
  }
  if (!head.empty()) {
    AddLooseText(head);
    if (Trim(head).empty())
      RepairedField("it has more than two indicators; the blank extra ones were dropped");
  }
  while (delimiter != std::string_view::npos) {
    const std::size_t start = delimiter + 1;
    delimiter = content.find(kSubfieldDelimiter, start);
    AddCodedValue(content.substr(start, delimiter - start));
  }
}

void RecordBuilder::AddCodedValue(std::string_view coded) {
  CheckSize();
  if (coded.empty()) return RepairedField("a subfield delimiter has no code; it was dropped");
  if (IsPrintableAscii(coded.front()))
    return record_.AddSubfield(static_cast<SubfieldCode>(coded.front()), coded.substr(1));
  const auto byte = static_cast<std::uint8_t>(coded.front());
  const SubfieldCode code = TryConsumeCharacter(coded).value_or(byte);
  record_.AddSubfield(IsControlCharacter(code) ? kReplacementCharacter : code, coded);
}

void RecordBuilder::StartDataField(Tag tag, std::string_view ind1, std::string_view ind2) {
  const auto is_sound = [](std::string_view ind) { return ind.size() == 1 && IsPrintableAscii(ind.front()); };
  if (is_sound(ind1) && is_sound(ind2)) return record_.AddDataField(tag, ind1.front(), ind2.front());
  const auto repaired = [&](std::string_view ind) { return is_sound(Trim(ind)) ? Trim(ind).front() : ' '; };
  record_.AddDataField(tag, repaired(ind1), repaired(ind2));
  if (tag.IsControl()) return;
  RepairedField(ind1.empty() || ind2.empty()
                    ? "an indicator is missing; it was read as blank"
                    : fmt::format("the indicators {} and {} are not one plain character each", Quoted(ind1),
                                  Quoted(ind2)));
}

Tag RecordBuilder::ReadTag(std::string_view text) {
  CheckSize();
  if (const std::optional<Tag> tag = Tag::Parse(text)) return *tag;
  const std::string_view digits = Trim(text);
  if (digits.empty()) throw BadRecord("a field has no tag");
  if (digits.size() > Tag::kSize || !IsDigits(digits)) {
    throw BadRecord(fmt::format("the tag {} is not three characters", Quoted(text)));
  }
  short_tag_ = text;
  return *Tag::Parse(std::string(Tag::kSize - digits.size(), '0').append(digits));
}

void RecordBuilder::ReportPaddedTag() {
  if (short_tag_.empty()) return;
  RepairedField(fmt::format("the tag is written as {}", Quoted(std::exchange(short_tag_, {}))));
}

void RecordBuilder::Repaired(std::string what) {
  decoded_.findings.emplace_back(kRepairedStructure, Place{}, std::move(what));
}

void RecordBuilder::RepairedField(std::string what) {
  const Place place{record_.fields().back().tag, record_.fields().size()};
  // One finding for the same repair, however often the field needs it.
  const Findings& findings = decoded_.findings;
  if (!findings.empty() && findings.back().place == place && findings.back().message == what) return;
  decoded_.findings.emplace_back(kRepairedStructure, place, std::move(what));
}

void RecordBuilder::CheckSize() const {
  if (record_.fields().size() + record_.subfield_count() > kMaxFieldsAndSubfields) {
    throw BadRecord(fmt::format("it has more than {} fields and subfields, which is the limit",
                                WithCommas(kMaxFieldsAndSubfields)));
  }
}

void RecordBuilder::Finish(FixedFields fixed_fields) {
  CheckSize();
  if (!has_leader_) {
    if (record_.fields().empty()) throw BadRecord("it has no leader and no fields");
    record_.SetLeader(kDefaultLeader);
    Repaired(
        fmt::format("there is no leader; the record was given {}, that of a book", Quoted(kDefaultLeader)));
  }
  RepairControlFields(fixed_fields);
}

void RecordBuilder::RepairControlFields(FixedFields fixed_fields) {
  const Kind kind = KindOf(record_);
  const auto missing_blanks = [&](const Field& field, std::string_view value) -> std::size_t {
    if (fixed_fields == FixedFields::kAsTheyAre || value.empty()) return 0;
    const std::size_t length = FixedFieldLength(kind, field.tag, value).value_or(0);
    return length - std::min(length, CountCharacters(value));
  };
  const auto needs_repair = [&](const Field& field) {
    return field.tag.IsControl() && (!field.is_control || missing_blanks(field, field.value) > 0);
  };
  if (std::ranges::none_of(record_.fields(), needs_repair)) return;

  const Record original = record_;
  record_.Clear();
  record_.SetLeader(original.leader());
  for (const Field& field : original.fields()) {
    const std::optional<std::string_view> value = AsControlValue(field);
    if (!value) {
      record_.AddField(field);
      if (field.tag.IsControl())
        RepairedField("it has subfields, which a control field cannot; they were kept");
      continue;
    }
    const std::size_t blanks = missing_blanks(field, *value);
    record_.AddControlField(field.tag, std::string(*value).append(blanks, ' '));
    if (!field.is_control) RepairedField("it is written as a data field; its text was taken as the value");
    if (blanks > 0) {
      RepairedField(fmt::format("it is too short; {} restored at its end",
                                Counted(static_cast<std::int64_t>(blanks), "blank was", "blanks were")));
    }
  }
}

}  // namespace marcsift::marc
