#include "import/matcher.h"

#include <fmt/core.h>

#include <algorithm>

#include "import/record_edits.h"
#include "marc/headings.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::import {
namespace {

using store::Fate;

// Enough to name them; a key that very many records share would otherwise take quadratic time.
constexpr std::size_t kMostCandidates = 10;

}  // namespace

Matcher::Matcher(const Plan& plan, const store::Store& base, Catalog& catalog)
    : plan_(plan), catalog_(catalog), checker_(plan.checks), protects_(plan.protects, plan.checks.lists) {
  for (const std::string& name : plan.options.match) {
    IndexedKey& indexed = keys_.emplace_back(IndexedKey{MatchKey(name)});
    indexed.key.Scan(
        base, [&indexed](store::RecordId id, const std::string& value) { indexed.index.Append(value, id); });
    indexed.index.Sort();
  }
}

Decision Matcher::Apply(Incoming& incoming, std::string_view bytes) {
  const LoadOptions& options = plan_.options;
  const bool deletes = incoming.is_deletion || options.deletes_all ||
                       (!keys_.empty() && incoming.decoded.record.leader()[5] == 'd');
  const auto add = [&]() -> Decision {
    const store::RecordId id = catalog_.NewId();
    PutAsItCame(id, incoming, bytes);
    return {Fate::kAdded, id};
  };

  const Candidates candidates = Find(incoming);
  if (candidates.ids.empty()) {
    if (deletes)
      return {Fate::kSkipped, 0,
              keys_.empty() ? "a deletion needs --match" : "there is no record for it to delete"};
    return options.on_miss == OnMiss::kSkip ? Decision{Fate::kSkipped, 0, "it matches no record"} : add();
  }
  if (candidates.ids.size() > 1) {
    return {Fate::kSetAside, 0,
            fmt::format("its {} matches several records: {}", candidates.key->name(), Name(candidates.ids))};
  }
  const store::RecordId id = candidates.ids.front();
  if (candidates.key->is_weak() && id < std::ssize(is_of_this_load_) &&
      is_of_this_load_[static_cast<std::size_t>(id)]) {
    return {Fate::kSetAside, 0,
            fmt::format("an earlier record of this load has the same {}, and may be another work: {}",
                        candidates.key->name(), Name(candidates.ids))};
  }
  if (deletes) {
    catalog_.Remove(id);
    return {Fate::kDeleted, id};
  }
  if (options.on_match == OnMatch::kSkip) return {Fate::kSkipped, id, "it matches a record"};
  return options.on_match == OnMatch::kAdd ? add() : Update(id, incoming, bytes);
}

// By the first key that finds any.
Matcher::Candidates Matcher::Find(const Incoming& incoming) {
  const marc::Record& record = incoming.decoded.record;
  for (const IndexedKey& indexed : keys_) {
    Candidates candidates{&indexed.key};
    const std::vector<std::string> values = indexed.key.ValuesOf(record);
    const auto consider = [&](store::RecordId id) {
      const marc::Decoded* stored = std::ranges::count(candidates.ids, id) == 0 ? catalog_.Find(id) : nullptr;
      // A deleted header does not say what kind of record it is about.
      const bool is_same_kind =
          stored != nullptr && (incoming.is_deletion || marc::KindOf(stored->record) == marc::KindOf(record));
      if (is_same_kind && indexed.key.Matches(values, record, stored->record)) candidates.ids.push_back(id);
      return candidates.ids.size() <= kMostCandidates;
    };
    for (const std::string& value : values) indexed.index.Find(value, consider);
    std::ranges::sort(candidates.ids);
    if (!candidates.ids.empty()) return candidates;
  }
  return {};
}

std::string Matcher::Name(const std::vector<store::RecordId>& ids) {
  std::vector<std::string> names;
  for (const store::RecordId id : std::span(ids).first(std::min(ids.size(), kMostCandidates))) {
    const std::optional<std::string_view> number = marc::ControlNumber(catalog_.Find(id)->record);
    names.push_back(
        fmt::format("id {}{}", id, number ? fmt::format(" (001 {})", marc::Printable(*number)) : ""));
  }
  return Join(names, ", ") + (ids.size() > kMostCandidates ? " and more" : "");
}

Decision Matcher::Update(store::RecordId id, Incoming& incoming, std::string_view bytes) {
  MarkAsOfThisLoad(id);
  const marc::Decoded& stored = *catalog_.Find(id);
  if (IsSameRecord(stored.record, incoming.decoded.record)) return {Fate::kUnchanged, id};
  const bool is_merge = plan_.options.on_match == OnMatch::kMerge;
  Checked combined{is_merge ? Merged(stored, incoming.decoded.record)
                            : WithProtected(incoming.decoded, stored, ProtectedFields(stored))};
  if (IsSameRecord(stored.record, combined.decoded.record)) return {Fate::kUnchanged, id};
  if (combined.decoded.record == incoming.decoded.record) {
    PutAsItCame(id, incoming, bytes);
  } else {
    checker_.Validate(combined);
    checker_.AskQuestions(std::array{&combined});
    Put(id, std::move(combined), bytes);
  }
  return {Fate::kReplaced, id};
}

std::vector<bool> Matcher::ProtectedFields(const marc::Decoded& stored) {
  std::vector<bool> is_protected;
  for (const marc::Field& field : stored.record.fields())
    is_protected.push_back(plan_.protected_tags.Contains(field.tag));
  if (protects_.empty()) return is_protected;
  Checked checked{stored};
  checker_.Validate(checked);
  checker_.AskQuestions(std::array{&checked});
  for (const RecordQuestions::Hit& hit : protects_.Ask(std::array{&checked}))
    is_protected[hit.field_no - 1] = true;
  return is_protected;
}

void Matcher::PutAsItCame(store::RecordId id, Incoming& incoming, std::string_view bytes) {
  const std::string_view arrival = incoming.keeps_arrival ? bytes : "";
  Put(id, std::move(incoming), arrival);
}

void Matcher::Put(store::RecordId id, Checked record, std::string_view arrival) {
  MarkAsOfThisLoad(id);
  for (IndexedKey& indexed : keys_) {
    for (const std::string& value : indexed.key.ValuesOf(record.decoded.record))
      indexed.index.Insert(value, id);
  }
  catalog_.Put(id, std::move(record), arrival);
}

void Matcher::MarkAsOfThisLoad(store::RecordId id) {
  const auto index = static_cast<std::size_t>(id);
  if (index >= is_of_this_load_.size()) is_of_this_load_.resize(index + 1);
  is_of_this_load_[index] = true;
}

}  // namespace marcsift::import
