#include "store/chunk.h"

#include <algorithm>
#include <utility>

#include "marc/headings.h"
#include "marc/sources.h"
#include "marc/text/utf8.h"

namespace marcsift::store {
namespace {

std::uint32_t Narrow(std::size_t number) { return static_cast<std::uint32_t>(number); }

std::uint32_t KeyOf(marc::Tag tag) {
  return Narrow(static_cast<std::size_t>(tag[0] << 16 | tag[1] << 8 | tag[2]));
}

// Equal fields have equal fingerprints, and different ones rarely do.
std::size_t Fingerprint(const marc::Field& field) {
  std::size_t hash = KeyOf(field.tag);
  const auto mix = [&hash](std::string_view text) { hash = hash * 31 + std::hash<std::string_view>()(text); };
  if (field.is_control) mix(field.value);
  for (const marc::Subfield& subfield : field.subfields) mix(subfield.value);
  return hash;
}

// For each field, whether an earlier one has the same tag, indicators and content.
void MarkRepeats(const marc::Record& record, std::vector<bool>& is_repeat) {
  const auto fields = record.fields();
  is_repeat.assign(fields.size(), false);
  // Comparing all pairs is fastest for ordinary records, where most tags differ at once.
  constexpr std::size_t kFewFields = 100;
  if (fields.size() <= kFewFields) {
    for (std::size_t i = 1; i < fields.size(); ++i) {
      const auto is_same = [&](const marc::Field& earlier) {
        return earlier.tag == fields[i].tag && earlier == fields[i];
      };
      is_repeat[i] = std::ranges::any_of(fields.first(i), is_same);
    }
    return;
  }
  std::unordered_multimap<std::size_t, const marc::Field*> seen;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::size_t fingerprint = Fingerprint(fields[i]);
    const auto [first, last] = seen.equal_range(fingerprint);
    is_repeat[i] = std::any_of(first, last, [&](const auto& entry) { return *entry.second == fields[i]; });
    if (!is_repeat[i]) seen.emplace(fingerprint, &fields[i]);
  }
}

}  // namespace

FlagMap::FlagMap(const marc::Findings& findings) {
  for (const marc::Finding& finding : findings) {
    if (finding.waived) continue;
    const marc::Flags flag = marc::FlagOf(finding.severity);
    const marc::Place& place = finding.place;
    record_ |= flag;
    if (place.field_no > 0) places_[{place.field_no, 0}] |= flag;
    if (place.subfield_no > 0) places_[{place.field_no, place.subfield_no}] |= flag;
  }
}

marc::Flags FlagMap::At(std::size_t field_no, std::size_t subfield_no) const {
  const auto found = places_.find({field_no, subfield_no});
  return found == places_.end() ? 0 : found->second;
}

void ChunkBuilder::Add(const marc::Decoded& decoded, const marc::Record& normalized, marc::Findings findings,
                       std::string_view arrival) {
  const FlagMap flags(findings);
  const auto fields = normalized.fields();
  if (!tags_.empty()) MarkRepeats(normalized, is_repeat_);
  for (std::size_t i = 0; i < fields.size() && !tags_.empty(); ++i) {
    if (Chunk::TagRuns* runs = RunsOf(fields[i].tag)) AddField(fields[i], i + 1, flags, *runs);
  }
  const std::optional<std::string_view> control_number = marc::ControlNumber(normalized);
  chunk_.records.push_back({.control_number = std::optional<std::string>(control_number),
                            .leader = std::string(normalized.leader()),
                            .kind = marc::KindOf(normalized),
                            .material = marc::MaterialOf(normalized),
                            .flags = flags.record(),
                            .pack = chunk_.packs.size(),
                            .slot = has_packs_ ? pack_.Add(decoded, arrival) : 0,
                            .findings = std::move(findings)});
  if (pack_.IsFull()) chunk_.packs.push_back(pack_.Finish());
}

void ChunkBuilder::AddField(const marc::Field& field, std::size_t field_no, const FlagMap& flags,
                            Chunk::TagRuns& runs) {
  const std::uint32_t record = Narrow(chunk_.records.size());
  const marc::Flags field_flags = flags.At(field_no);
  std::string& text = runs.fields.text;
  const std::size_t start = text.size();
  marc::FindSources(field, sources_);
  for (const std::string& source : sources_) text.append(text.size() > start ? "/" : "").append(source);
  const std::size_t content_start = text.size();
  text += field.value;

  std::size_t subfield_no = 0;
  for (const marc::Subfield& subfield : field.subfields) {
    marc::AppendCharacter(text, subfield.code);
    auto run =
        std::ranges::find(runs.subfields, subfield.code, [](const auto& entry) { return entry.first; });
    if (run == runs.subfields.end()) run = runs.subfields.insert(run, {subfield.code, {}});
    ++subfield_no;
    run->second.rows.push_back(
        {record, Narrow(field_no), Narrow(subfield_no), Narrow(subfield.value.size()),
         static_cast<std::uint8_t>(field_flags == 0 ? 0 : flags.At(field_no, subfield_no))});
    run->second.text += subfield.value;
  }
  runs.fields.rows.push_back({record, Narrow(field_no), Narrow(content_start - start),
                              Narrow(text.size() - content_start), static_cast<std::uint8_t>(field_flags),
                              is_repeat_[field_no - 1], field.is_control, field.ind1, field.ind2});
}

Chunk::TagRuns* ChunkBuilder::RunsOf(marc::Tag tag) {
  const auto [entry, is_new] = runs_by_tag_.try_emplace(KeyOf(tag), nullptr);
  if (is_new && tags_.Contains(tag)) entry->second = &chunk_.runs[tag];
  return entry->second;
}

Chunk ChunkBuilder::Finish() {
  if (!pack_.empty()) chunk_.packs.push_back(pack_.Finish());
  runs_by_tag_.clear();
  return std::exchange(chunk_, {});
}

}  // namespace marcsift::store
