#include "batch/diff.h"

#include <algorithm>
#include <map>

#include "edit/record_edits.h"
#include "marc/formats/text.h"
#include "marc/headings.h"
#include "marc/text/unicode.h"
#include "store/history.h"

namespace marcsift::batch {
namespace {

using Line = RecordChange::Line;

std::vector<Line> LinesOf(const marc::Record* record, bool is_added) {
  std::vector<Line> lines;
  if (record == nullptr) return lines;
  for (const marc::Field& field : record->fields())
    lines.push_back({is_added, field.tag, marc::ToNfc(marc::text::Display(field))});
  return lines;
}

// Removes from `lines`, and returns, those that `other` does not have as often.
std::vector<Line> TakeUnmatched(std::vector<Line>& lines, const std::vector<Line>& other) {
  std::map<std::string_view, int> available;
  for (const Line& line : other) ++available[line.text];
  std::vector<Line> matched;
  std::vector<Line> unmatched;
  for (const Line& line : lines) (available[line.text]-- > 0 ? matched : unmatched).push_back(line);
  lines = std::move(matched);
  return unmatched;
}

}  // namespace

std::vector<Line> FieldChanges(const marc::Record* before, const marc::Record* after) {
  std::vector<Line> old_lines = LinesOf(before, false);
  std::vector<Line> new_lines = LinesOf(after, true);
  std::vector<Line> changes = TakeUnmatched(old_lines, new_lines);
  const std::vector<Line> added = TakeUnmatched(new_lines, old_lines);
  changes.insert(changes.end(), added.begin(), added.end());
  const bool is_same_leader =
      before != nullptr && after != nullptr && edit::IsSameLeader(before->leader(), after->leader());
  // Where nothing else changed, the order did.
  const bool only_moved = changes.empty() && is_same_leader;
  for (std::size_t i = 0; only_moved && i < old_lines.size(); ++i) {
    if (old_lines[i].text != new_lines[i].text) changes.insert(changes.end(), {old_lines[i], new_lines[i]});
  }
  std::ranges::stable_sort(changes, {}, [](const Line& line) { return std::pair(line.tag, line.is_added); });
  for (const marc::Record* record : {after, before}) {
    if (record != nullptr && !is_same_leader)
      changes.insert(changes.begin(),
                     {record == after, marc::kLeaderTag, "LDR " + std::string(record->leader())});
  }
  return changes;
}

RecordChange Difference(store::RecordId id, const marc::Record* before, const marc::Record* after) {
  const marc::Record& known = after != nullptr ? *after : *before;
  const store::Fate changed = before != nullptr ? store::Fate::kReplaced : store::Fate::kAdded;
  return {id, after != nullptr ? changed : store::Fate::kDeleted,
          std::string(marc::ControlNumber(known).value_or("")), marc::ToNfc(marc::Title(known)),
          FieldChanges(before, after)};
}

void ForEachChange(const store::Store& store, const store::Batch& batch,
                   const std::function<void(const RecordChange&)>& visit,
                   const std::function<bool()>& wants_next) {
  store::RecordFetcher old_versions(store.db());
  store::RecordFetcher new_versions(store.db());
  store::ForEachChangedRecord(
      store, batch,
      [&](store::RecordId id, std::optional<store::PackSlot> was, std::optional<store::PackSlot> is) {
        if (wants_next && !wants_next()) return;
        const marc::Record* before = was ? &old_versions.Fetch(*was).record : nullptr;
        const marc::Record* after = is ? &new_versions.Fetch(*is).record : nullptr;
        visit(Difference(id, before, after));
      });
}

}  // namespace marcsift::batch
