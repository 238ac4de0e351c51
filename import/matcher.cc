#include "import/matcher.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "edit/record_edits.h"
#include "marc/headings.h"
#include "marc/linkage.h"
#include "marc/status.h"
#include "marc/titles.h"

namespace marcsift::import {
namespace {

using store::Fate;

// Enough to name them; a key that very many records share would otherwise take quadratic time.
constexpr std::size_t kMostCandidates = 10;

}  // namespace

Matcher::Matcher(const LoadPlan& plan, const store::Store& base, batch::Writer& writer)
    : plan_(plan), writer_(writer), checker_(plan.checks), protects_(plan.protects, plan.checks.lists) {
  for (const std::string& name : plan.options.match) {
    IndexedKey& indexed = keys_.emplace_back(IndexedKey{MatchKey(name)});
    for (const KeyRole role : {KeyRole::kCurrent, KeyRole::kFormer}) {
      KeyIndex& index = role == KeyRole::kCurrent ? indexed.current : indexed.former;
      indexed.key.Scan(base, role,
                       [&index](store::RecordId id, const std::string& value) { index.Append(value, id); });
      index.Sort();
    }
  }
}

std::vector<store::RecordId> Matcher::Foresee(const std::vector<Incoming>& records) const {
  std::vector<store::RecordId> ids;
  for (const Incoming& incoming : records) {
    for (const IndexedKey& indexed : keys_) {
      const std::size_t most = ids.size() + kMostCandidates;
      for (const std::string& value : indexed.key.ValuesOf(incoming.decoded.record)) {
        indexed.current.Find(value, [&](store::RecordId id) {
          ids.push_back(id);
          return ids.size() <= most;
        });
      }
    }
  }
  return ids;
}

Decision Matcher::Apply(Incoming& incoming, std::string_view bytes) {
  Decision decision = Decide(incoming, bytes);
  if (const auto& harvest = plan_.options.harvest;
      harvest && !incoming.oai_identifier.empty() && decision.record_id != 0)
    writer_.NoteHarvested(harvest->url, incoming.oai_identifier, decision.record_id);
  return decision;
}

Decision Matcher::Decide(Incoming& incoming, std::string_view bytes) {
  const LoadOptions& options = plan_.options;
  const bool deletes =
      incoming.is_deletion || options.deletes_all || (options.Matches() && incoming.is_marked_deleted);
  const Candidates candidates = Find(incoming, deletes);
  if (candidates.ids.empty()) {
    if (std::string cause = LostZeros(incoming); !cause.empty())
      return {Fate::kSetAside, 0, std::move(cause)};
    if (deletes)
      return {Fate::kSkipped, 0,
              options.Matches() ? "there is no record for it to delete"
                                : "a deletion needs " + NameOfSetting("match")};
    return options.on_miss == OnMiss::kSkip ? Decision{Fate::kSkipped, 0, "it matches no record"}
                                            : Add(incoming, bytes);
  }
  if (candidates.are_successors) {
    return {deletes ? Fate::kSkipped : Fate::kSetAside, 0,
            fmt::format("it is stale: its OCLC number was merged into that of {}", Name(candidates.ids))};
  }
  if (candidates.ids.size() > 1) {
    return {Fate::kSetAside, 0,
            fmt::format("its {} matches several records: {}", candidates.key->name(), Name(candidates.ids))};
  }
  if (std::string doubt = Doubt(candidates, incoming.decoded.record); !doubt.empty())
    return {Fate::kSetAside, 0, std::move(doubt)};
  const store::RecordId id = candidates.ids.front();
  const bool is_older = options.only_newer && IsOlder(incoming, id);
  if (is_older || (!deletes && options.on_match == OnMatch::kSkip)) {
    if (!deletes) writer_.NoteDelivery(id, store::Delivery::kSameTitle);
    return {Fate::kSkipped, id,
            is_older ? "its 005 is older than the stored record's" : "it matches a record"};
  }
  if (deletes) {
    Decision deletion = Changing(id, writer_.Find(id)->record, nullptr);
    writer_.Remove(id);
    return deletion;
  }
  return options.on_match == OnMatch::kAdd ? Add(incoming, bytes) : Update(id, incoming, bytes);
}

// The first key that finds any record decides. A stale number decides too, or the next key would lead to the
// very record that took its place.
Matcher::Candidates Matcher::Find(const Incoming& incoming, bool deletes) {
  if (const auto& harvest = plan_.options.harvest; harvest && !incoming.oai_identifier.empty()) {
    if (const store::RecordId id = writer_.FindHarvested(harvest->url, incoming.oai_identifier))
      return {nullptr, {id}};
  }
  for (const IndexedKey& indexed : keys_) {
    const std::vector<std::string> current = indexed.key.ValuesOf(incoming.decoded.record);
    std::vector<store::RecordId> ids = Having(indexed, KeyRole::kCurrent, current, incoming);
    if (ids.empty()) {
      std::vector<store::RecordId> successors = Having(indexed, KeyRole::kFormer, current, incoming);
      if (!successors.empty()) return {&indexed.key, std::move(successors), true};
    }
    if (!deletes) {
      const std::vector<std::string> former = indexed.key.ValuesOf(incoming.decoded.record, KeyRole::kFormer);
      const std::vector<store::RecordId> predecessors = Having(indexed, KeyRole::kCurrent, former, incoming);
      if (ids.empty()) ids = predecessors;
      std::ranges::set_difference(predecessors, ids, std::back_inserter(merged_away_));
    }
    if (!ids.empty()) return {&indexed.key, std::move(ids)};
  }
  return {};
}

std::vector<store::RecordId> Matcher::Having(const IndexedKey& indexed, KeyRole role,
                                             const std::vector<std::string>& values,
                                             const Incoming& incoming) {
  const marc::Record& record = incoming.decoded.record;
  std::vector<store::RecordId> ids;
  const auto consider = [&](store::RecordId id) {
    const marc::Decoded* stored = std::ranges::count(ids, id) == 0 ? writer_.Find(id) : nullptr;
    // A deleted header does not say what kind of record it is about.
    const bool is_same_kind =
        stored != nullptr && (incoming.is_deletion || marc::KindOf(stored->record) == marc::KindOf(record));
    if (is_same_kind && indexed.key.Matches(values, record, stored->record, role)) ids.push_back(id);
    return ids.size() <= kMostCandidates;
  };
  for (const std::string& value : values)
    (role == KeyRole::kCurrent ? indexed.current : indexed.former).Find(value, consider);
  std::ranges::sort(ids);
  return ids;
}

std::string Matcher::LostZeros(const Incoming& incoming) {
  constexpr std::size_t kLongestNumber = 20;
  if (!plan_.options.converter) return {};
  for (const IndexedKey& indexed : keys_) {
    for (const std::string& value : indexed.key.ValuesOf(incoming.decoded.record)) {
      for (std::string padded = '0' + value; IsDigits(value) && padded.size() <= kLongestNumber;
           padded.insert(0, "0")) {
        const std::vector<store::RecordId> ids = Having(indexed, KeyRole::kCurrent, {padded}, incoming);
        if (ids.empty()) continue;
        return fmt::format(
            "its {} {} is {} in the store, so the spreadsheet seems to have dropped leading zeros; "
            "make that column text, and fill it again",
            indexed.key.name(), value, padded);
      }
    }
  }
  return {};
}

std::string Matcher::Doubt(const Candidates& candidates, const marc::Record& incoming) {
  if (candidates.key == nullptr || !candidates.key->is_weak()) return {};
  const store::RecordId id = candidates.ids.front();
  const std::string name = Name(candidates.ids);
  const marc::Record& stored = writer_.Find(id)->record;
  const std::optional<marc::TitleConflict> conflict =
      plan_.options.trusts_key ? std::nullopt : marc::CompareTitles(incoming, stored);
  const bool is_of_this_load =
      id < std::ssize(is_of_this_load_) && is_of_this_load_[static_cast<std::size_t>(id)];
  if (!conflict && !is_of_this_load) return {};
  const std::string titles = fmt::format(R"(it is "{}", and {} is "{}")", Printable(marc::Title(incoming)),
                                         name, Printable(marc::Title(stored)));
  if (is_of_this_load) {
    return fmt::format("an earlier record of this load has the same {}, and may be another work: {}",
                       candidates.key->name(), titles);
  }
  return fmt::format("its {} matches what seems to be another {}: {}; if they are the same, add {}",
                     candidates.key->name(), conflict == marc::TitleConflict::kOtherPart ? "part" : "work",
                     titles, NameOfSetting("trust_key"));
}

bool Matcher::IsOlder(const Incoming& incoming, store::RecordId id) {
  const std::optional<std::strong_ordering> order =
      marc::CompareLastChange(incoming.decoded.record, writer_.Find(id)->record);
  if (!order) ++undated_;
  return order && std::is_lt(*order);
}

std::vector<std::string> Matcher::Notes() {
  std::vector<std::string> notes = stranded_.Notes(writer_);
  if (undated_ > 0) {
    notes.push_back(fmt::format("{} not skipped as older, since one of the two records has no date in 005",
                                Counted(undated_, "match was", "matches were")));
  }
  std::ranges::sort(merged_away_);
  merged_away_.erase(std::unique(merged_away_.begin(), merged_away_.end()), merged_away_.end());
  std::erase_if(merged_away_, [this](store::RecordId id) { return writer_.Find(id) == nullptr; });
  if (!merged_away_.empty()) {
    notes.push_back(fmt::format(
        "{} an OCLC number that was merged into another stored record's, and may be a duplicate: {}",
        Counted(std::ssize(merged_away_), "record keeps", "records keep"), Name(merged_away_)));
  }
  return notes;
}

std::string Matcher::Name(const std::vector<store::RecordId>& ids) {
  std::vector<std::string> names;
  for (const store::RecordId id : std::span(ids).first(std::min(ids.size(), kMostCandidates))) {
    const std::optional<std::string_view> number = marc::ControlNumber(writer_.Find(id)->record);
    names.push_back(fmt::format("id {}{}", id, number ? fmt::format(" (001 {})", Printable(*number)) : ""));
  }
  return Join(names, ", ") + (ids.size() > kMostCandidates ? " and more" : "");
}

Decision Matcher::Changing(store::RecordId id, const marc::Record& stored, const marc::Record* after) {
  stranded_.Watch(stored, after);
  Decision decision{after != nullptr ? Fate::kReplaced : Fate::kDeleted, id};
  if (plan_.options.describes_outcomes) decision.difference = batch::Difference(id, &stored, after);
  return decision;
}

Decision Matcher::Add(Incoming& incoming, std::string_view bytes) {
  const store::RecordId id = writer_.NewId();
  PutAsItCame(id, incoming, bytes);
  return {Fate::kAdded, id};
}

Decision Matcher::Update(store::RecordId id, Incoming& incoming, std::string_view bytes) {
  MarkAsOfThisLoad(id);
  const marc::Decoded& stored = *writer_.Find(id);
  const auto unchanged = [&](store::Delivery delivery) {
    writer_.NoteDelivery(id, delivery);
    return Decision{Fate::kUnchanged, id};
  };
  if (edit::IsSameRecord(stored.record, incoming.decoded.record))
    return unchanged(store::Delivery::kIdentical);
  const bool is_merge = plan_.options.on_match == OnMatch::kMerge;
  query::Checked combined{is_merge ? edit::Merged(stored, incoming.decoded.record)
                                   : edit::WithProtected(incoming.decoded, stored, ProtectedFields(stored))};
  if (edit::IsSameRecord(stored.record, combined.decoded.record))
    return unchanged(store::Delivery::kSameTitle);
  Decision replacement = Changing(id, stored.record, &combined.decoded.record);
  if (combined.decoded.record == incoming.decoded.record) {
    PutAsItCame(id, incoming, bytes);
  } else {
    checker_.Check(combined);
    Put(id, std::move(combined), bytes);
  }
  return replacement;
}

std::vector<bool> Matcher::ProtectedFields(const marc::Decoded& stored) {
  std::vector<bool> is_protected;
  for (const marc::Field& field : stored.record.fields())
    is_protected.push_back(marc::IsChosen(plan_.protected_tags, field));
  if (protects_.empty()) return is_protected;
  for (const query::RecordQuestions::Hit& hit : protects_.Ask(stored, checker_.Judge(stored)))
    is_protected[hit.field_no - 1] = true;
  return is_protected;
}

void Matcher::PutAsItCame(store::RecordId id, Incoming& incoming, std::string_view bytes) {
  const std::string_view arrival = incoming.keeps_arrival ? bytes : "";
  Put(id, std::move(incoming), arrival);
}

void Matcher::Put(store::RecordId id, query::Checked record, std::string_view arrival) {
  MarkAsOfThisLoad(id);
  for (IndexedKey& indexed : keys_) {
    for (const std::string& value : indexed.key.ValuesOf(record.decoded.record))
      indexed.current.Insert(value, id);
    for (const std::string& value : indexed.key.ValuesOf(record.decoded.record, KeyRole::kFormer))
      indexed.former.Insert(value, id);
  }
  writer_.Put(id, std::move(record), arrival);
}

void Matcher::MarkAsOfThisLoad(store::RecordId id) {
  const auto index = static_cast<std::size_t>(id);
  if (index >= is_of_this_load_.size()) is_of_this_load_.resize(index + 1);
  is_of_this_load_[index] = true;
}

}  // namespace marcsift::import
