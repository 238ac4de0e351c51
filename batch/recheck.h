#pragma once

#include "batch/checker.h"
#include "batch/transaction.h"
#include "query/engine.h"
#include "store/store.h"

namespace marcsift::batch {

// Gives every record the findings and flags of `checks`, and makes the store remember that profile. Former
// versions are checked too, so that an undo brings back no stale flags. The caller commits.
void Recheck(store::Store& store, const Checks& checks, unsigned threads = 1, query::Watch* watch = nullptr);

// Does that as part of the transaction. `checks` must outlive its commit.
void Recheck(const Transaction& transaction, const Checks& checks, unsigned threads = 1,
             query::Watch* watch = nullptr);
// Does that to the store at `path`, as one transaction.
void SaveFindings(const std::string& path, const Checks& checks, const store::Patience& patience,
                  unsigned threads, query::Watch& watch);

// A temporary copy of the engine's store, with the findings of `checks`.
std::unique_ptr<store::Store> RecheckedCopy(query::Engine& engine, const Checks& checks);
// The same, but far less to write: it has rows only for these tags, and no whole records or former versions.
std::unique_ptr<store::Store> RecheckedExtract(query::Engine& engine, const Checks& checks,
                                               const marc::TagSet& tags);

}  // namespace marcsift::batch
