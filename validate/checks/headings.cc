#include <fmt/format.h>

#include <algorithm>

#include "validate/checks/checks.h"
#include "validate/rules.h"

namespace marcsift::validate {
namespace {

using marc::Field;

// Reports all but the first 1XX, and returns that one.
const Field* CheckMainEntry(const Audit& audit) {
  const Field* first = nullptr;
  for (const Field& field : audit.record.fields()) {
    if (field.tag[0] != '1' || IsLocalTag(field.tag) || audit.definitions.Find(field.tag) == nullptr)
      continue;
    if (first == nullptr) first = &field;
    // The same tag again is reported as any field is that cannot repeat.
    if (first == &field || audit.record.First(field.tag) != &field) continue;
    audit.Report(
        kRepeatedField, {&field},
        fmt::format("{} follows {}, but a record has only one 1XX", field.tag.text(), first->tag.text()));
  }
  return first;
}

void CheckTitles(const Audit& audit, const Field* main_entry) {
  const auto is_series_entry = [](const Field& field) {
    // OCLC's 896-899 are the local forms of 800-830.
    return field.tag.Between(800, 840) || field.tag.Between(896, 899);
  };
  for (const Field& field : audit.record.fields()) {
    if (field.tag == "490" && field.ind1 == '1' &&
        std::ranges::none_of(audit.record.fields(), is_series_entry)) {
      audit.Report(kUntracedSeries, {.field = &field, .indicator = 1},
                   "490 ind1 is 1 (series traced), but the record has no 800, 810, 811 or 830");
    }
    if (field.tag == "240" && (main_entry == nullptr || main_entry->tag == "130")) {
      audit.Report(kMainEntryMismatch, {&field},
                   "240 needs a 100, 110 or 111; without one, the title goes in 130");
    }
  }
}

}  // namespace

void CheckHeadings(const Audit& audit) {
  const Field* main_entry = CheckMainEntry(audit);
  if (audit.kind == marc::Kind::kBibliographic) CheckTitles(audit, main_entry);
  const bool needs_heading =
      audit.kind == marc::Kind::kAuthority || audit.kind == marc::Kind::kClassification;
  if (needs_heading && main_entry == nullptr && !audit.IsDeleted()) {
    audit.ReportMissingField("1XX", "the record has no 1XX; its heading is required");
  }
}

}  // namespace marcsift::validate
