#include <fmt/format.h>

#include <algorithm>
#include <bitset>

#include "base/text/strings.h"
#include "marc/linkage.h"
#include "validate/checks/checks.h"
#include "validate/checks/corrections.h"
#include "validate/rules.h"
#include "validate/standard/conditions.h"

namespace marcsift::validate {
namespace {

using marc::Field;

std::string FieldSubject(const FieldSpec& spec) {
  return spec.label.empty() ? std::string(spec.tag.text())
                            : fmt::format("{} ({})", spec.tag.text(), spec.label);
}

void CheckFixedValue(const Inspection& inspection, const Spot& spot, const FieldSpec& spec,
                     std::string_view value) {
  const FixedDataTrust trust = spec.tag == "008" ? inspection.trust : FixedDataTrust::kWhole;
  if (trust == FixedDataTrust::kNothing) return;
  if (!CheckValue(inspection, spot, spec.value, value, spec.label) || spec.layouts.empty()) return;
  if (trust == FixedDataTrust::kAllButMaterial) return;
  const std::string_view name = LayoutName(inspection.record, spec.tag, value);
  for (const Layout& layout : spec.layouts) {
    if (layout.name.empty() || layout.name == name)
      CheckValue(inspection, spot, layout.value, value, spec.label);
  }
}

// An 880 is checked as the field that it stands for.
const FieldSpec& ContentSpec(const Inspection& inspection, const Field& field, const FieldSpec& own) {
  if (field.tag != "880" || inspection.definitions.is_from_schema) return own;
  const std::optional<marc::Linkage> linkage = marc::ParseLinkage(field.First('6').value_or(""));
  if (!linkage || inspection.IsLocal(linkage->tag)) return own;
  const FieldSpec* linked = inspection.definitions.Find(linkage->tag);
  if (linked != nullptr && !linkage->tag.IsControl()) return *linked;
  inspection.Report(kUndefinedField, {&field},
                    fmt::format("880 stands for {}, which is not a data field of {} records",
                                linkage->tag.text(), Name(inspection.kind)));
  return own;
}

void CheckRequiredFields(const Inspection& inspection) {
  if (inspection.IsDeleted() && !inspection.definitions.is_from_schema) return;
  for (const marc::Tag tag : inspection.definitions.required_tags()) {
    const FieldSpec& spec = *inspection.definitions.Find(tag);
    if (inspection.record.Has(tag) || !spec.required->holds(inspection.record, nullptr)) continue;
    inspection.ReportMissingField(
        tag, fmt::format("{} is missing; it is required{}", FieldSubject(spec), spec.required->when));
  }
}

}  // namespace

void CheckFields(const Inspection& inspection) {
  if (const FieldSpec* leader = inspection.definitions.Find(marc::kLeaderTag)) {
    CheckFixedValue(inspection, {}, *leader, inspection.record.leader());
  }
  std::bitset<1000> seen;
  for (const Field& field : inspection.record.fields()) {
    const FieldSpec* spec = field.tag != marc::kLeaderTag ? inspection.definitions.Find(field.tag) : nullptr;
    if (spec == nullptr) {
      if (inspection.allows_local && IsLocalTag(field.tag)) continue;
      inspection.Report(kUndefinedField, {&field},
                        fmt::format("{} is not defined {}", field.tag.text(),
                                    inspection.definitions.is_from_schema
                                        ? "in the schema"
                                        : fmt::format("for {} records", Name(inspection.kind))));
      continue;
    }
    if (spec->status != Status::kCurrent) {
      inspection.Report(spec->status == Status::kObsolete ? kObsoleteField : kUndefinedField, {&field},
                        fmt::format("{} {}", FieldSubject(*spec), StatusPhrase(*spec)));
      if (spec->status == Status::kNotYetDefined) continue;
    }
    if (!spec->is_repeatable) {
      const int number = field.tag.number();
      const bool is_repeat =
          number < 0 ? inspection.record.First(field.tag) != &field : seen[static_cast<std::size_t>(number)];
      if (is_repeat) inspection.Report(kRepeatedField, {&field}, FieldSubject(*spec) + " is not repeatable");
      if (number >= 0) seen.set(static_cast<std::size_t>(number));
    }
    if (field.is_control && spec->subfields.empty()) {
      CheckFixedValue(inspection, {&field}, *spec, field.value);
    } else {
      CheckDataField(inspection, field, ContentSpec(inspection, field, *spec));
    }
  }
  CheckRequiredFields(inspection);
}

const Position* FlaggedPosition(const Flaw& flaw) {
  const FieldSpec* spec = flaw.SpecOfField();
  if (spec == nullptr || !flaw.place.part.starts_with('/')) return nullptr;
  const auto find_in = [&flaw](const ValueSpec& value) -> const Position* {
    const auto found = std::ranges::find(
        value.positions, flaw.place.part.substr(1),
        [](const Position& position) { return PositionName(position.first, position.last); });
    return found != value.positions.end() ? &*found : nullptr;
  };
  const Position* position = find_in(spec->value);
  if (position != nullptr || flaw.Field() == nullptr) return position;
  const std::string_view name = LayoutName(flaw.inspection.record, spec->tag, flaw.Field()->value);
  for (const Layout& layout : spec->layouts) {
    if (position == nullptr && (layout.name.empty() || layout.name == name)) position = find_in(layout.value);
  }
  return position;
}

}  // namespace marcsift::validate
