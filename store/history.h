#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "store/batches.h"
#include "store/record_fetcher.h"

// The versions of records, and taking batches back. The caller commits.
namespace marcsift::store {

std::vector<ChunkId> ChunkIds(const Store& store);
// Current and former ones, by id.
std::vector<Version> VersionsIn(const Store& store, ChunkId chunk);

// Those that the store still has, the oldest first.
std::vector<VersionOfRecord> VersionsOf(const Store& store, RecordId id);

// Throws Error if the batch was undone or its history was dropped.
void RequireHistory(const Batch& batch);

// Calls `visit` for each record that the batch changed, by id, with its versions before and after. Throws as
// RequireHistory does.
void ForEachChangedRecord(const Store& store, const Batch& batch,
                          const std::function<void(RecordId, std::optional<PackSlot> before,
                                                   std::optional<PackSlot> after)>& visit);

// Throws Error, naming the records and batches in the way, unless Undo can take the batch back.
void RequireUndoable(const Store& store, const Batch& batch);

struct Undone {
  std::int64_t removed = 0;   // Records that the batch had added.
  std::int64_t restored = 0;  // Records that it had replaced or deleted.
  // Records that stay as they are, by the later batch that delivered them too and now has them.
  std::map<BatchId, std::int64_t> passed_on;
  // Later batches of which the store cannot tell whether they delivered a removed record too.
  std::vector<BatchId> untracked;
};
Undone Undo(Store& store, const Batch& batch);
// What Undo would give. It only reads.
Undone ForeseeUndo(const Store& store, const Batch& batch);

// Gives the records and chunks of `batch` to the batches that those records were in before it. The records of
// each chunk must all have been in the same one. It is for temporary copies alone.
void ReturnToFormerBatches(Store& store, BatchId batch);

// Forgets the versions that the batches up to `last` replaced or deleted, after which those batches cannot be
// undone. Returns how many. The file shrinks only with Store::Vacuum.
std::int64_t DropHistory(Store& store, BatchId last);

}  // namespace marcsift::store
