#include "output/overview/finding_groups.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "base/text/strings.h"
#include "store/damaged.h"
#include "store/finding_reader.h"
#include "store/remote.h"
#include "store/window_reader.h"
#include "validate/waiver.h"

namespace marcsift::output {
namespace {

constexpr unsigned kFieldBits = 24;
constexpr store::RecordId kRecordsInWindow = 8192;

// Only a hash of each value is kept, since most values occur once. 0 stands for none.
struct Occurrence {
  FieldKey key = 0;
  std::size_t likeness = 0;
};

struct PlaceTally {
  marc::Severity severity = marc::Severity::kNotice;
  std::string message;  // The first.
  bool has_one_message = true;
  std::vector<Occurrence> occurrences;
};

// By rule, tag and part.
using PlaceTallies = std::map<std::tuple<std::string, marc::Tag, std::string>, PlaceTally>;

std::size_t HashOf(const std::optional<Likeness>& likeness) {
  return likeness ? (std::hash<std::string>()(likeness->text) * 4 + static_cast<std::size_t>(likeness->kind))
                  : 0;
}

std::optional<Likeness> StoredLikeness(query::Connection& connection, store::RecordId id,
                                       std::string_view rule, const marc::Place& place) {
  if (IsAboutPresence(rule)) return std::nullopt;
  const marc::Record* record = connection.fetcher().Normalized(id);
  return record != nullptr ? LikenessOf(rule, place, *record) : std::nullopt;
}

PlaceTallies TallyWindow(query::Connection& connection, query::Window window,
                         const query::RecordSet& selected, const query::FindingsFilter& filter) {
  store::WindowReader& reader = connection.reader();
  reader.MoveTo(window.first, window.last);
  store::ExpectRecords(connection.db(), nullptr, window.first, window.last);
  std::map<store::ChunkId, std::set<store::RecordId>> chunks;
  reader.ForEachRecord([&](const store::StoredRecord& record) {
    if (record.flags != 0 && selected.at(static_cast<std::size_t>(record.record_id)))
      chunks[record.chunk].insert(record.record_id);
  });
  PlaceTallies tallies;
  for (const auto& chunk : chunks) {
    reader.ForEachFinding(chunk.first, [&](const store::StoredFinding& row) {
      if (row.waived || !chunk.second.contains(row.record_id) ||
          filter.severity.value_or(row.severity) != row.severity ||
          (!filter.rules.empty() && std::ranges::count(filter.rules, row.rule) == 0))
        return;
      const marc::Place place{store::Undamaged(marc::Tag::Parse(row.tag)), row.field_no, row.subfield_no,
                              std::string(row.part)};
      PlaceTally& tally = tallies[{std::string(row.rule), place.tag, place.part}];
      if (tally.occurrences.empty()) tally = {row.severity, std::string(row.message)};
      tally.has_one_message = tally.has_one_message && tally.message == row.message;
      tally.occurrences.push_back({KeyOf(row.record_id, place.field_no),
                                   HashOf(StoredLikeness(connection, row.record_id, row.rule, place))});
    });
  }
  return tallies;
}

PlaceTallies TallyPlaces(query::Engine& engine, const query::RecordSet& selected,
                         const query::FindingsFilter& filter) {
  PlaceTallies sum;
  engine.ForEachWindow<PlaceTallies>(
      kRecordsInWindow,
      [&](query::Connection& connection, query::Window window) {
        return TallyWindow(connection, window, selected, filter);
      },
      [&sum](const PlaceTallies& part) {
        for (const auto& [place, tally] : part) {
          const auto [entry, is_new] = sum.try_emplace(place, tally);
          if (is_new) continue;
          PlaceTally& all = entry->second;
          all.has_one_message = all.has_one_message && tally.has_one_message && all.message == tally.message;
          all.occurrences.insert(all.occurrences.end(), tally.occurrences.begin(), tally.occurrences.end());
        }
        return true;
      });
  return sum;
}

// Divides the findings at each place into its habits and the rest.
class HabitFinder {
 public:
  HabitFinder(query::Engine& engine, std::int64_t records)
      : connection_(engine.connection()),
        findings_(connection_.db()),
        house_rules_(query::HouseRuleNames(engine.store())),
        fewest_(std::max(kFewestForHabit, (records * kHabitPercent + 99) / 100)) {}

  // `rest` names the place, and has no findings yet.
  void Divide(FindingGroup rest, PlaceTally& tally, std::vector<FindingGroup>& groups) {
    const bool may_be_habit = validate::IsWaivablePlace(rest.tag, rest.part) && !IsHouseRule(rest.rule) &&
                              !IsAboutManner(rest.rule);
    const FindingGroup blank = rest;
    std::vector<Occurrence>& all = tally.occurrences;
    std::ranges::sort(all, {}, [](const Occurrence& one) { return std::pair(one.likeness, one.key); });
    // Where all findings say the same, the values that differ are beside the point.
    const bool goes_by_value = !tally.has_one_message || all.front().likeness == all.back().likeness;
    std::pair<std::size_t, Occurrence> commonest;
    std::vector<FieldKey> alike;
    for (auto first = all.begin(); first != all.end(); first += std::ssize(alike)) {
      alike.clear();
      for (auto next = first; next != all.end() && next->likeness == first->likeness; ++next)
        alike.push_back(next->key);
      if (may_be_habit && goes_by_value && first->likeness != 0 && IsCommon(alike)) {
        FindingGroup& habit = groups.emplace_back(blank);
        habit.keys = alike;
        habit.habit = TakeExample(*first, habit);
        continue;
      }
      rest.keys.insert(rest.keys.end(), alike.begin(), alike.end());
      if (alike.size() > commonest.first ||
          (alike.size() == commonest.first && first->key < commonest.second.key))
        commonest = {alike.size(), *first};
    }
    if (rest.keys.empty()) return;
    std::ranges::sort(rest.keys);
    TakeExample(commonest.second, rest);
    const bool is_one_finding = IsAboutPresence(rest.rule) || tally.has_one_message;
    if (may_be_habit && is_one_finding && rest.keys.size() == all.size() && IsCommon(rest.keys))
      rest.habit = Likeness();
    groups.push_back(std::move(rest));
  }

  // Makes one habit of all the groups of a rule, if that is about a manner of writing and common.
  void JoinManners(std::vector<FindingGroup>& groups) const {
    std::map<std::string_view, std::vector<FieldKey>> keys;
    for (const FindingGroup& group : groups) {
      if (IsAboutManner(group.rule) && !IsHouseRule(group.rule))
        std::ranges::copy(group.keys, std::back_inserter(keys[group.rule]));
    }
    std::vector<FindingGroup> habits;
    for (auto& [rule, all] : keys) {
      std::ranges::sort(all);
      if (!IsCommon(all)) continue;
      const auto weight = [name = rule](const FindingGroup& group) {
        return group.rule == name ? group.keys.size() : 0;
      };
      FindingGroup& habit = habits.emplace_back(*std::ranges::max_element(groups, {}, weight));
      habit.keys = std::move(all);
      habit.habit = Likeness{Likeness::Kind::kRule};
    }
    for (FindingGroup& habit : habits) {
      std::erase_if(groups, [&habit](const FindingGroup& group) { return group.rule == habit.rule; });
      groups.push_back(std::move(habit));
    }
  }

 private:
  bool IsHouseRule(const std::string& rule) const { return std::ranges::count(house_rules_, rule) > 0; }

  bool IsCommon(const std::vector<FieldKey>& keys) const {
    return std::ssize(keys) >= fewest_ && std::ssize(RecordKeys(keys)) >= fewest_;
  }

  // Gives the group that finding's message, and returns its likeness.
  std::optional<Likeness> TakeExample(const Occurrence& occurrence, FindingGroup& group) {
    const store::RecordId id = RecordOf(occurrence.key);
    for (const marc::Finding& finding : findings_.Current(id)) {
      const marc::Place& place = finding.place;
      if (finding.waived || finding.rule != group.rule || place.tag != group.tag ||
          place.part != group.part || place.field_no != FieldNoOf(occurrence.key))
        continue;
      std::optional<Likeness> likeness = StoredLikeness(connection_, id, group.rule, place);
      if (HashOf(likeness) != occurrence.likeness) continue;
      group.example = finding.message;
      return likeness;
    }
    return std::nullopt;
  }

  query::Connection& connection_;
  store::FindingReader findings_;
  std::vector<std::string> house_rules_;
  std::int64_t fewest_;
};

}  // namespace

FieldKey KeyOf(store::RecordId record, std::size_t field_no) {
  return (static_cast<FieldKey>(record) << kFieldBits) | field_no;
}
store::RecordId RecordOf(FieldKey key) { return static_cast<store::RecordId>(key >> kFieldBits); }
std::size_t FieldNoOf(FieldKey key) { return key & ((FieldKey{1} << kFieldBits) - 1); }

std::vector<FieldKey> RecordKeys(const std::vector<FieldKey>& keys) {
  std::vector<FieldKey> records;
  for (const FieldKey key : keys) {
    const FieldKey record = KeyOf(RecordOf(key), 0);
    if (records.empty() || records.back() != record) records.push_back(record);
  }
  return records;
}

std::vector<FindingGroup> GroupFindings(query::Engine& engine, const query::RecordSet& selected,
                                        const query::FindingsFilter& filter) {
  PlaceTallies tallies = TallyPlaces(engine, selected, filter);
  HabitFinder finder(engine, std::count(selected.begin(), selected.end(), true));
  std::vector<FindingGroup> groups;
  for (auto& [place, tally] : tallies) {
    const auto& [rule, tag, part] = place;
    finder.Divide({rule, tally.severity, tag, part}, tally, groups);
    tally = {};
  }
  finder.JoinManners(groups);
  return groups;
}

}  // namespace marcsift::output
