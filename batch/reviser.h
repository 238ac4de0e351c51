#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "batch/checker.h"
#include "edit/editor.h"
#include "query/engine.h"
#include "store/finding_reader.h"

namespace marcsift::batch {

// Which records some changes may select, as far as a store's tables can tell.
struct Selection {
  query::RecordSet candidates;
  // For each change that looks beyond one record, the ids and field numbers of its rows, sorted.
  std::vector<std::vector<std::pair<std::int32_t, std::int32_t>>> rows;
  // If it is set, it says what becomes of each candidate, in place of any changes. It is called on any
  // thread.
  std::function<edit::Edited(store::RecordId id, const marc::Decoded& stored)> revise = {};
};

// What changes did to some records.
struct ChangeTally {
  // In the order of marc::kSeverities.
  using BySeverity = std::array<std::int64_t, std::size(marc::kSeverities)>;

  void Add(const ChangeTally& other);
  // Adds the findings that only one of a record's two states has.
  void Compare(const marc::Findings& before, const marc::Findings& after);
  void Count(const edit::Edited& edited);
  std::int64_t selected() const { return changed + deleted + unchanged; }

  std::int64_t changed = 0;
  std::int64_t deleted = 0;
  std::int64_t unchanged = 0;
  std::int64_t would_be_empty = 0;  // These are among the unchanged.
  std::int64_t passed_over = 0;
  BySeverity mended{};
  BySeverity made{};
};

// Gives what a store knows of a record to the changes that ask for it. One thread at a time.
class StoredFacts {
 public:
  struct Facts {
    store::BatchId batch = 0;
    std::optional<marc::Findings> findings;
  };

  StoredFacts(const store::Database& db, const edit::Changes& changes, bool wants_findings = false);
  Facts Of(store::RecordId id);

 private:
  const store::Database* batches_ = nullptr;  // Null unless a change asks about them.
  std::optional<store::FindingReader> findings_;
};

// Changes records and checks them again. One thread at a time.
class Reviser {
 public:
  // `selection` may be null if no change looks beyond one record. All must outlive the reviser.
  Reviser(const edit::Changes& changes, const Checks& checks, const Selection* selection = nullptr,
          std::size_t count = SIZE_MAX);
  Reviser(const Reviser&) = delete;
  Reviser& operator=(const Reviser&) = delete;

  edit::Edited Edit(const marc::Decoded& record, store::RecordId id = 0,
                    const StoredFacts::Facts& facts = {});
  // All of a record's findings, by today's rules.
  marc::Findings Judge(const marc::Decoded& record) { return checker_.Judge(record); }

 private:
  const Selection* selection_;
  Checker checker_;
  edit::Editor editor_;
};

// Names a record that stays as it was, since a change would leave it with no fields.
std::string WouldBeEmptyNote(store::RecordId id, const marc::Record& record);

}  // namespace marcsift::batch
