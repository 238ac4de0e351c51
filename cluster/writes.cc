#include "cluster/writes.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/ordered_pool.h"
#include "batch/checker.h"
#include "cluster/commit.h"
#include "cluster/shredder.h"
#include "store/checksums.h"
#include "store/deliveries.h"
#include "store/finding_reader.h"

namespace marcsift::cluster {
namespace {

using store::NumberAt;
using store::RecordId;
using store::TextAt;

// Each has a block in memory, several times over.
constexpr unsigned kMostSenders = 3;
constexpr std::size_t kBlockBytes = std::size_t{12} << 20U;
constexpr RecordId kIdsAtOnce = 4096;

// Gathers versions by shard, and has workers send them.
class Upload {
 public:
  using Versions = std::vector<JudgedVersion>;
  using Send = std::function<void(std::size_t shard, Versions& versions)>;

  Upload(const State& state, Send send)
      : waiting_(state.shards().size()),
        pool_(
            std::clamp(state.client().options().threads, 1U, kMostSenders),
            [send = std::move(send)](Job job, std::size_t /*worker*/) {
              send(job.shard, job.versions);
              return true;
            },
            std::identity()) {
    for (std::size_t shard = 0; shard < waiting_.size(); ++shard) waiting_[shard].shard = shard;
  }

  void Add(JudgedVersion version) {
    Job& job = waiting_[ShardOf(version.stored.id, waiting_.size())];
    const std::size_t bytes = sizeof version + version.stored.packed.size() + version.stored.arrival.size();
    job.versions.push_back(std::move(version));
    job.bytes += bytes;
    bytes_ += bytes;
    if (job.bytes >= kBlockBytes || bytes_ >= 2 * kBlockBytes)
      Submit(*std::ranges::max_element(waiting_, {}, &Job::bytes));
  }

  void Finish() {
    for (Job& job : waiting_) Submit(job);
    pool_.Finish();
  }

 private:
  struct Job {
    std::size_t shard = 0;
    Versions versions;
    std::size_t bytes = 0;
  };

  void Submit(Job& job) {
    bytes_ -= job.bytes;
    if (job.bytes > 0) pool_.Submit(std::exchange(job, {job.shard}));
  }

  std::vector<Job> waiting_;
  std::size_t bytes_ = 0;
  OrderedPool<Job, bool> pool_;
};

// Small rows, each for the shard of its record.
class RowsByShard {
 public:
  RowsByShard(Commit& commit, Table table)
      : commit_(commit), table_(table), blocks_(commit.shards().size(), Block(ColumnsOf(table))) {}

  template <typename... Cells>
  void Add(RecordId id, const Cells&... cells) {
    constexpr std::int64_t kMostRows = 200'000;
    const std::size_t shard = ShardOf(id, blocks_.size());
    blocks_[shard].Add(id, cells...);
    if (blocks_[shard].rows() == kMostRows) Flush(shard);
  }

  void Finish() {
    for (std::size_t shard = 0; shard < blocks_.size(); ++shard) Flush(shard);
  }

 private:
  void Flush(std::size_t shard) {
    commit_.Insert(shard, table_, std::exchange(blocks_[shard], Block(ColumnsOf(table_))));
  }

  Commit& commit_;
  Table table_;
  std::vector<Block> blocks_;
};

// Writes the current versions of records of `from` under a load. `next` gives their ids, and then 0.
void SendRecords(const State& state, Commit& commit, const Load& load, const store::Database& from,
                 const std::function<RecordId()>& next) {
  Upload upload(state, [&](std::size_t shard, const Upload::Versions& versions) {
    const Shreds shreds = Shred(versions);
    commit.Insert(shard, Table::kRecords, shreds.records);
    commit.Insert(shard, Table::kFields, shreds.fields);
    commit.Insert(shard, Table::kFindings, FindingRows(versions, load.key));
  });
  store::RecordFetcher fetcher(from);
  store::FindingReader findings(from);
  for (RecordId id = next(); id != 0; id = next()) {
    const store::PackSlot where = store::Undamaged(fetcher.Locate(id));
    upload.Add({{id,
                 {load.batch, 0, load.key},
                 std::string(fetcher.Packed(where)),
                 std::string(fetcher.Arrival(where))},
                findings.Current(id)});
  }
  upload.Finish();
}

void SendRetired(const State& state, Commit& commit, LoadKey writer, const std::vector<bool>& is_retired,
                 RecordId end) {
  constexpr std::size_t kRetiredAtOnce = 1'000'000;
  RowsByShard rows(commit, Table::kRetired);
  end = std::min(end, std::ssize(is_retired));
  for (RecordId id = 1; id < end;) {
    std::vector<RecordId> ids;
    for (; id < end && ids.size() < kRetiredAtOnce; ++id) {
      if (is_retired[static_cast<std::size_t>(id)]) ids.push_back(id);
    }
    if (ids.empty()) break;
    Request request;
    request.sql = fmt::format("SELECT record_id, load FROM {} WHERE {} AND {}",
                              state.schema().Of(Table::kRecords, Reach::kAllShards), IsAmongIds(ids, request),
                              state.schema().IsCurrent(Table::kRecords));
    state.ForEach(request, [&](Values row) { rows.Add(row[0].number, row[1].number, writer); });
  }
  rows.Finish();
}

void SendDeliveries(Commit& commit, const Load& load, store::Database& changes) {
  store::CreateDeliveries(changes);
  RowsByShard rows(commit, Table::kDeliveries);
  for (SQLite::Statement row(changes, "SELECT record_id, is_identical FROM deliveries"); row.executeStep();)
    rows.Add(NumberAt(row, 0), load.key, load.batch, NumberAt(row, 1));
  rows.Finish();
}

void SendSetAside(Commit& commit, const Load& load, const store::Database& changes) {
  Block rows(ColumnsOf(Table::kSetAside));
  std::size_t bytes = 0;
  for (SQLite::Statement row(changes,
                             "SELECT rowid, file, record_no, byte_offset, cause, bytes FROM set_aside");
       row.executeStep();) {
    rows.Add(load.key, NumberAt(row, 0), load.batch, TextAt(row, 1), NumberAt(row, 2), NumberAt(row, 3),
             TextAt(row, 4), TextAt(row, 5));
    if ((bytes += TextAt(row, 4).size() + TextAt(row, 5).size()) < kBlockBytes) continue;
    commit.Insert(0, Table::kSetAside, std::exchange(rows, Block(ColumnsOf(Table::kSetAside))));
    bytes = 0;
  }
  commit.Insert(0, Table::kSetAside, rows);
}

// Former versions are checked too, so that an undo brings back no stale findings.
void SendNewFindings(const Reads& catalog, Commit& commit, const batch::Checks& checks, RecordId end) {
  Upload upload(catalog.state(), [&](std::size_t shard, Upload::Versions& versions) {
    batch::Checker checker(checks);
    marc::Decoded decoded;
    for (JudgedVersion& version : versions) {
      store::Unpack(version.stored.packed, decoded);
      version.findings = checker.Judge(decoded);
    }
    commit.Insert(shard, Table::kFindings, FindingRows(versions, commit.key()));
  });
  std::vector<RecordId> ids(kIdsAtOnce);
  for (RecordId first = 1; first < end; first += kIdsAtOnce) {
    std::iota(ids.begin(), ids.end(), first);
    for (store::RemoteVersion& version : catalog.VersionsOf(ids)) upload.Add({std::move(version)});
  }
  upload.Finish();
  for (Load& load : commit.loads()) load.judge = commit.key();
}

}  // namespace

void PublishChanges(const Reads& catalog, const store::Store& base, const store::Store& changes,
                    const batch::Staged& staged) {
  const State& state = catalog.state();
  Commit commit(state);
  if (staged.new_checks != nullptr) SendNewFindings(catalog, commit, *staged.new_checks, base.NextRecordId());
  if (const store::BatchId batch = store::NextBatchId(base); store::NextBatchId(changes) > batch) {
    store::Database& db = changes.db();
    commit.AddLoad(batch, db.Number("SELECT min(first_record) FROM chunks"), changes.NextRecordId() - 1);
    const Load load = commit.loads().back();
    SQLite::Statement ids(db, "SELECT id FROM records");
    SendRecords(state, commit, load, db, [&ids] { return ids.executeStep() ? NumberAt(ids, 0) : 0; });
    SendRetired(state, commit, load.key, staged.is_retired, base.NextRecordId());
    SendDeliveries(commit, load, db);
    SendSetAside(commit, load, db);
  }
  commit.Finish(changes, staged.new_checks != nullptr ? Commit::Effect::kHides : Commit::Effect::kAdds);
}

// The batch's loads are left out of the new state. Records that pass to a later batch are written anew under
// it.
void UndoBatch(const Reads& catalog, const store::Store& base, const store::Store& changes,
               store::BatchId batch) {
  Commit commit(catalog.state());
  std::erase_if(commit.loads(), [batch](const Load& load) { return load.batch == batch; });
  for (const auto& heir : store::Heirs(base, batch)) {
    const std::vector<RecordId>& ids = heir.second;
    commit.AddLoad(heir.first, ids.front(), ids.back());
    const Load load = commit.loads().back();
    base.db().remote->Expect(ids);
    SendRecords(catalog.state(), commit, load, base.db(),
                [&ids, next = ids.begin()]() mutable { return next != ids.end() ? *next++ : 0; });
    RowsByShard retired(commit, Table::kRetired);
    for (SQLite::Statement row =
             base.db().Prepare("SELECT id, chunk FROM former_records WHERE retired_by = ?", batch);
         row.executeStep();) {
      if (std::ranges::binary_search(ids, NumberAt(row, 0)))
        retired.Add(NumberAt(row, 0), NumberAt(row, 1), load.key);
    }
    retired.Finish();
  }
  commit.Finish(changes, Commit::Effect::kHides);
}

}  // namespace marcsift::cluster
