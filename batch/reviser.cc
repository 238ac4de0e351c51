#include "batch/reviser.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "base/text/utf8.h"
#include "marc/headings.h"
#include "store/values.h"

namespace marcsift::batch {

void ChangeTally::Add(const ChangeTally& other) {
  changed += other.changed;
  deleted += other.deleted;
  unchanged += other.unchanged;
  would_be_empty += other.would_be_empty;
  passed_over += other.passed_over;
  for (std::size_t i = 0; i < mended.size(); ++i) {
    mended[i] += other.mended[i];
    made[i] += other.made[i];
  }
}

void ChangeTally::Compare(const marc::Findings& before, const marc::Findings& after) {
  if (before == after) return;
  // Fields move, and messages quote values, so a finding is known by its rule and the kind of its place.
  std::map<std::tuple<marc::Severity, std::string_view, marc::Tag, std::string_view>, std::int64_t> gain;
  for (const marc::Findings* state : {&before, &after}) {
    for (const marc::Finding& finding : *state) {
      if (!finding.waived)
        gain[{finding.severity, finding.rule, finding.place.tag, finding.place.part}] +=
            state == &after ? 1 : -1;
    }
  }
  for (const auto& [key, count] : gain) {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(marc::kSeverities, std::get<0>(key)) - marc::kSeverities);
    (count > 0 ? made : mended).at(index) += std::abs(count);
  }
}

void ChangeTally::Count(const edit::Edited& edited) {
  using edit::Effect;
  passed_over += edited.passed_over;
  if (edited.effect == Effect::kChanged) ++changed;
  if (edited.effect == Effect::kDeleted) ++deleted;
  if (edited.effect == Effect::kWouldBeEmpty) ++would_be_empty;
  if (edited.effect == Effect::kWouldBeEmpty || edited.effect == Effect::kUnchanged) ++unchanged;
}

StoredFacts::StoredFacts(const store::Database& db, const edit::Changes& changes, bool wants_findings) {
  if (wants_findings || changes.ReadsFindings()) findings_.emplace(db);
  if (std::ranges::any_of(changes.list(),
                          [](const query::Change& change) { return change.reads_store.has_value(); }))
    batches_ = &db;
}

StoredFacts::Facts StoredFacts::Of(store::RecordId id) {
  Facts facts;
  if (findings_) facts.findings = findings_->Current(id);
  if (batches_ != nullptr) facts.batch = store::BatchOf(*batches_, id);
  return facts;
}

Reviser::Reviser(const edit::Changes& changes, const Checks& checks, const Selection* selection,
                 std::size_t count)
    : selection_(selection),
      checker_(checks),
      editor_(
          changes, checks.profile, [this](const marc::Decoded& record) { return Judge(record); }, count) {}

edit::Edited Reviser::Edit(const marc::Decoded& record, store::RecordId id, const StoredFacts::Facts& facts) {
  if (selection_ != nullptr && selection_->revise) return selection_->revise(id, record);
  const auto rows_of = [this, id](std::size_t change) {
    std::vector<std::size_t> rows;
    const auto id_of = [](const auto& row) { return store::RecordId{row.first}; };
    const auto& all = selection_->rows[change];
    for (auto row = std::ranges::lower_bound(all, id, {}, id_of); row != all.end() && row->first == id; ++row)
      rows.push_back(static_cast<std::size_t>(row->second));
    return rows;
  };
  return editor_.Apply(record, {id, facts.batch, facts.findings ? &*facts.findings : nullptr, rows_of});
}

std::string WouldBeEmptyNote(store::RecordId id, const marc::Record& record) {
  const std::optional<std::string_view> number = marc::ControlNumber(record);
  return fmt::format(
      "record {}{} would have no fields left, so it stays as it was; `delete record` removes a record", id,
      number ? fmt::format(" (001 {})", Printable(*number)) : "");
}

}  // namespace marcsift::batch
