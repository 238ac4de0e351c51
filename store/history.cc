#include "store/history.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "marc/text/unicode.h"
#include "store/chunk_writer.h"
#include "store/deliveries.h"
#include "store/finding_reader.h"
#include "store/harvests.h"
#include "store/remote.h"

namespace marcsift::store {
namespace {

constexpr std::string_view kRowKinds[] = {"field", "subfield"};

// Keeps a search for one batch's records to the ids that its chunks span. The batch is ?1.
constexpr std::string_view kOfBatch =
    "id BETWEEN (SELECT min(first_record) FROM chunks WHERE batch_id = ?1) AND (SELECT max(last_record) FROM "
    "chunks WHERE batch_id = ?1) "
    "AND batch_id = ?1";

// Rewrites a pack with nothing in the given slots, so that the others keep theirs.
void EmptySlots(Database& db, std::int64_t pack, const std::set<std::int64_t>& slots) {
  RecordFetcher fetcher(db);
  PackWriter writer;
  for (std::int64_t slot = 0; slot < fetcher.SlotsIn(pack); ++slot) {
    slots.contains(slot) ? writer.Add({}, {})
                         : writer.Add(fetcher.Fetch({pack, slot}), fetcher.Arrival({pack, slot}));
  }
  const Pack packed = writer.Finish();
  SQLite::Statement update = db.Prepare("UPDATE packs SET texts = ?2, arrivals = ?3 WHERE id = ?1", pack);
  update.bindNoCopy(2, packed.texts.data(), static_cast<int>(packed.texts.size()));
  update.bindNoCopy(3, packed.arrivals.data(), static_cast<int>(packed.arrivals.size()));
  update.exec();
}

void DropVersionsIn(Database& db, ChunkId chunk, BatchId last) {
  constexpr std::string_view kDropped =
      "FROM former_records WHERE id BETWEEN (SELECT first_record FROM chunks WHERE id = ?1) AND (SELECT "
      "last_record FROM chunks WHERE id = ?1) "
      "AND chunk = ?1 AND retired_by <= ?2";
  std::map<std::int64_t, std::set<std::int64_t>> slots_by_pack;
  for (SQLite::Statement row = db.Prepare(fmt::format("SELECT pack, slot {}", kDropped), chunk, last);
       row.executeStep();) {
    slots_by_pack[NumberAt(row, 0)].insert(NumberAt(row, 1));
  }
  for (const auto& [pack, slots] : slots_by_pack) EmptySlots(db, pack, slots);
  for (const std::string_view kind : kRowKinds) {
    db.Run(fmt::format("DELETE FROM {0}_rows WHERE run IN (SELECT id FROM {0}_runs WHERE chunk = ?1) AND "
                       "+record_id IN (SELECT id {1})",
                       kind, kDropped),
           chunk, last);
  }
  db.Run(fmt::format("DELETE FROM finding_rows WHERE chunk = ?1 AND record_id IN (SELECT id {})", kDropped),
         chunk, last);
}

// The columns of `records` as schema.sql lists them, which `former_records` has too.
std::string RecordColumns(const Database& db) {
  std::vector<std::string> names;
  for (SQLite::Statement row = db.Prepare("SELECT name FROM pragma_table_info('records') ORDER BY cid");
       row.executeStep();)
    names.emplace_back(TextAt(row, 0));
  return Join(names, ", ");
}

void UpdateFormerMarks(Database& db) {
  db.Run(
      "UPDATE chunks SET has_former = 0 WHERE has_former AND id NOT IN (SELECT chunk FROM former_records)");
}

// Makes the current versions of these records belong to `heir`, as if it had written them in place of
// `batch`.
void PassOn(Store& store, BatchId batch, BatchId heir, std::span<const RecordId> ids) {
  Database& db = store.db();
  RecordFetcher fetcher(db);
  FindingReader findings(db);
  ChunkWriter writer(store, heir);
  SQLite::Statement take(db, "DELETE FROM records WHERE id = ? RETURNING chunk, pack, slot");
  SQLite::Statement inherit(
      db, "UPDATE former_records SET retired_by = ?3 WHERE id = ?1 AND retired_by = ?2 AND batch_id <> ?2");
  ChunkBuilder builder;
  marc::Record scratch;
  std::size_t bytes = 0;
  for (std::size_t first = 0, end = 1; end <= ids.size(); ++end) {
    const RecordId id = ids[end - 1];
    Rebind(take, id).executeStep();
    const ChunkId chunk = NumberAt(take, 0);
    const PackSlot where{NumberAt(take, 1), NumberAt(take, 2)};
    take.reset();
    Rebind(inherit, id, batch, heir).exec();
    const marc::Decoded& decoded = fetcher.Fetch(where);
    bytes += decoded.record.all_text().size();
    builder.Add(decoded, marc::InNfc(decoded.record, scratch), findings.Of(chunk, id),
                fetcher.Arrival(where));
    if (end < ids.size() && end - first < kChunkRecords && bytes < kChunkBytes) continue;
    writer.Write(builder.Finish(), ids.subspan(first, end - first));
    first = end;
    bytes = 0;
  }
}

std::vector<std::int64_t> Numbers(SQLite::Statement rows) {
  std::vector<std::int64_t> numbers;
  while (rows.executeStep()) numbers.push_back(NumberAt(rows, 0));
  return numbers;
}

// The statements here then find what they ask about the batch, though its records are on a server.
void MirrorHistory(const Store& store, BatchId batch) {
  Database& db = store.db();
  if (!db.remote || store.Setting("mirrored") == std::to_string(batch)) return;
  CreateDeliveries(db);
  db.exec("DELETE FROM records; DELETE FROM former_records; DELETE FROM deliveries");
  db.remote->remote().MirrorHistory(db, batch);
  store.SetSetting("mirrored", std::to_string(batch));
  db.remote->Expect(Numbers(db.Prepare("SELECT id FROM records UNION SELECT id FROM former_records")));
}

}  // namespace

void RequireHistory(const Batch& batch) {
  if (batch.state == BatchState::kUndone)
    throw Error(ErrorKind::kStore, {}, batch.Label() + " was undone already");
  if (batch.state == BatchState::kFinal)
    throw Error(ErrorKind::kStore, {}, batch.Label() + " has no history any more: `compact` dropped it");
}

std::vector<ChunkId> ChunkIds(const Store& store) {
  return Numbers(store.db().Prepare("SELECT id FROM chunks"));
}

std::vector<Version> VersionsIn(const Store& store, ChunkId chunk) {
  constexpr std::string_view kSelect =
      "SELECT r.id, pack, slot FROM chunks c CROSS JOIN {} r ON r.id BETWEEN first_record AND last_record "
      "AND chunk = c.id WHERE c.id = ?1";
  std::vector<Version> versions;
  const std::string sql = fmt::format(kSelect, "records") + " UNION ALL " +
                          fmt::format(kSelect, "former_records") + " ORDER BY 1";
  for (SQLite::Statement row = store.db().Prepare(sql, chunk); row.executeStep();) {
    versions.push_back({NumberAt(row, 0), {NumberAt(row, 1), NumberAt(row, 2)}});
  }
  return versions;
}

std::vector<VersionOfRecord> VersionsOf(const Store& store, RecordId id) {
  std::vector<VersionOfRecord> versions;
  if (store.db().remote) {
    for (const RemoteVersion& one : *store.db().remote->VersionsOf(id)) versions.push_back(one.version);
    return versions;
  }
  SQLite::Statement row = store.db().Prepare(
      "SELECT batch_id, 0, chunk, pack, slot FROM records WHERE id = ?1 UNION ALL "
      "SELECT batch_id, retired_by, chunk, pack, slot FROM former_records WHERE id = ?1 ORDER BY 1, 3",
      id);
  while (row.executeStep())
    versions.push_back(
        {NumberAt(row, 0), NumberAt(row, 1), NumberAt(row, 2), {NumberAt(row, 3), NumberAt(row, 4)}});
  return versions;
}

void ForEachChangedRecord(
    const Store& store, const Batch& batch,
    const std::function<void(RecordId, std::optional<PackSlot>, std::optional<PackSlot>)>& visit) {
  RequireHistory(batch);
  MirrorHistory(store, batch.id);
  // A version that the batch both wrote and retired is neither before nor after.
  SQLite::Statement row =
      store.db().Prepare(fmt::format("SELECT id, max(iif(is_new, 0, pack)), max(iif(is_new, 0, slot)), "
                                     "max(iif(is_new, pack, 0)), max(iif(is_new, slot, 0)) FROM ("
                                     "SELECT id, pack, slot, 1 AS is_new FROM records WHERE {} UNION ALL "
                                     "SELECT id, pack, slot, batch_id = ?1 FROM former_records WHERE "
                                     "(batch_id = ?1) <> (retired_by = ?1)) GROUP BY id",
                                     kOfBatch),
                         batch.id);
  const auto version_at = [&row](int column) {
    return NumberAt(row, column) == 0
               ? std::nullopt
               : std::optional(PackSlot{NumberAt(row, column), NumberAt(row, column + 1)});
  };
  while (row.executeStep()) visit(NumberAt(row, 0), version_at(1), version_at(3));
}

void RequireUndoable(const Store& store, const Batch& batch) {
  constexpr std::size_t kNamed = 10;
  RequireHistory(batch);
  MirrorHistory(store, batch.id);
  std::map<BatchId, std::vector<std::string>> records_by_batch;
  std::map<BatchId, std::int64_t> counts;
  SQLite::Statement row = store.db().Prepare(
      "SELECT retired_by, id, control_number FROM former_records WHERE batch_id = ?1 AND retired_by <> ?1",
      batch.id);
  while (row.executeStep()) {
    std::vector<std::string>& names = records_by_batch[NumberAt(row, 0)];
    ++counts[NumberAt(row, 0)];
    if (names.size() < kNamed)
      names.push_back(fmt::format("id {} (001 {})", NumberAt(row, 1), Printable(TextAt(row, 2))));
  }
  if (counts.empty()) return;
  std::string message =
      batch.Label() +
      " cannot be undone, since its records were changed later; undo these first, the newest first:";
  for (const auto& [later, names] : records_by_batch) {
    message += fmt::format("\n  {} changed {}: {}{}", FindBatch(store, std::to_string(later)).Label(),
                           Counted(counts[later], "record"), Join(names, ", "),
                           counts[later] > std::ssize(names)
                               ? fmt::format(" and more, which `diff` of batch {} shows", later)
                               : "");
  }
  throw Error(ErrorKind::kStore, {}, message);
}

Undone ForeseeUndo(const Store& store, const Batch& batch) {
  RequireUndoable(store, batch);
  Undone undone;
  std::vector<RecordId> staying;
  for (const auto& [heir, ids] : Heirs(store, batch.id)) {
    undone.passed_on[heir] = std::ssize(ids);
    staying.insert(staying.end(), ids.begin(), ids.end());
  }
  std::ranges::sort(staying);
  ForEachChangedRecord(store, batch,
                       [&](RecordId id, std::optional<PackSlot> before, std::optional<PackSlot>) {
                         if (!std::ranges::binary_search(staying, id))
                           ++(before ? undone.restored : undone.removed);
                       });
  if (undone.removed > 0 && !store.db().remote) undone.untracked = UntrackedBatchesAfter(store, batch.id);
  return undone;
}

Undone Undo(Store& store, const Batch& batch) {
  Undone undone = ForeseeUndo(store, batch);
  Database& db = store.db();
  for (const auto& [heir, ids] : Heirs(store, batch.id)) PassOn(store, batch.id, heir, ids);
  ForgetDeliveries(store, batch.id, batch.id);

  db.Run(fmt::format("DELETE FROM records WHERE {}", kOfBatch), batch.id);
  db.Run(fmt::format(
             "INSERT INTO records SELECT {} FROM former_records WHERE retired_by = ?1 AND batch_id <> ?1",
             RecordColumns(db)),
         batch.id);
  db.Run("DELETE FROM former_records WHERE retired_by = ?1", batch.id);
  constexpr std::string_view kChunks = "chunk IN (SELECT id FROM chunks WHERE batch_id = ?1)";
  for (const std::string_view kind : kRowKinds) {
    db.Run(
        fmt::format("DELETE FROM {0}_rows WHERE run IN (SELECT id FROM {0}_runs WHERE {1})", kind, kChunks),
        batch.id);
    db.Run(fmt::format("DELETE FROM {}_runs WHERE {}", kind, kChunks), batch.id);
  }
  db.Run(fmt::format("DELETE FROM finding_rows WHERE {}", kChunks), batch.id);
  db.Run(fmt::format("DELETE FROM packs WHERE {}", kChunks), batch.id);
  db.Run("DELETE FROM chunks WHERE batch_id = ?", batch.id);
  db.Run("DELETE FROM set_aside WHERE batch_id = ?", batch.id);
  SetBatchState(store, batch.id, BatchState::kUndone);
  UpdateFormerMarks(db);
  ForgetStaleHarvests(store);
  return undone;
}

void ReturnToFormerBatches(Store& store, BatchId batch) {
  Database& db = store.db();
  db.Run(
      "UPDATE records SET batch_id = (SELECT f.batch_id FROM former_records f WHERE f.id = records.id AND "
      "f.retired_by = ?1) "
      "WHERE batch_id = ?1",
      batch);
  db.Run(
      "UPDATE chunks SET batch_id = (SELECT r.batch_id FROM records r WHERE r.id = chunks.first_record) "
      "WHERE batch_id = ?1",
      batch);
}

std::int64_t DropHistory(Store& store, BatchId last) {
  Database& db = store.db();
  for (const ChunkId chunk :
       Numbers(db.Prepare("SELECT DISTINCT chunk FROM former_records WHERE retired_by <= ?", last)))
    DropVersionsIn(db, chunk, last);
  const std::int64_t dropped = db.Prepare("DELETE FROM former_records WHERE retired_by <= ?", last).exec();
  db.Run("UPDATE batches SET state = 'final' WHERE id <= ? AND state = 'loaded'", last);
  UpdateFormerMarks(db);
  ForgetDeliveries(store, 0, last);
  ForgetStaleHarvests(store);
  return dropped;
}

}  // namespace marcsift::store
