// A deletion may run long after it was asked for, as when a server restarts. So each one names the keys that
// are to go, which can never count again, and none says what is to stay.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text/strings.h"
#include "cluster/commit.h"
#include "cluster/writes.h"
#include "store/batches.h"

namespace marcsift::cluster {
namespace {

class Sweep {
 public:
  Sweep(const State& state, Commit& commit) : state_(state), commit_(commit), schema_(state.schema()) {
    for (const Load& load : commit.loads()) {
      live_.insert(std::to_string(load.key));
      judged_.insert(fmt::format("({},{})", load.key, load.judge));
      if (load.is_final) final_.push_back(std::to_string(load.key));
    }
  }

  void Run() {
    for (const Table table : kLoadedTables) {
      if (table != Table::kFindings) DeleteUnlisted(table, WriterColumn(table), live_);
    }
    DeleteUnlisted(Table::kFindings, "(load, writer)", judged_);
    for (const Table table : {Table::kRecords, Table::kFields, Table::kFindings}) {
      Delete(table,
             "(record_id, load) IN (SELECT record_id, load FROM " + schema_.Of(Table::kRetired) +
                 " WHERE writer IN ({}))",
             final_);
    }
    Delete(Table::kDeliveries, "load IN ({})", final_);
    for (const Table table : {Table::kLive, Table::kFacts})
      DeleteUnlisted(table, "state", {std::to_string(commit_.key())});
    // A statement that still sees those versions must not miss that they were retired.
    if (!final_.empty() && commit_.AnnounceSweep()) Delete(Table::kRetired, "writer IN ({})", final_);
  }

 private:
  // Commits that began after this one are spared.
  void DeleteUnlisted(Table table, std::string_view key, const std::set<std::string>& listed) {
    std::vector<std::string> dead;
    state_.client().Select(
        {fmt::format("SELECT toString(k) FROM (SELECT DISTINCT {} AS k FROM {} WHERE {} < {})", key,
                     schema_.Of(table, Reach::kAllShards), WriterColumn(table),
                     FirstKeyAfter(commit_.key()))},
        [&](Values row) {
          if (!listed.contains(std::string(row[0].text))) dead.emplace_back(row[0].text);
          return true;
        });
    Delete(table, std::string(key) + " IN ({})", dead);
  }

  void Delete(Table table, const std::string& test, std::span<const std::string> keys) {
    constexpr std::size_t kKeysAtOnce = 2000;
    for (std::size_t first = 0; first < keys.size(); first += kKeysAtOnce) {
      const std::string some = Join(keys.subspan(first, std::min(kKeysAtOnce, keys.size() - first)), ", ");
      for (const Shard& shard : commit_.shards()) {
        state_.client().Execute(shard,
                                fmt::format("ALTER TABLE {} DELETE WHERE {} SETTINGS mutations_sync = 1",
                                            schema_.Of(table), ReplaceAll(test, "{}", some)));
      }
    }
  }

  const State& state_;
  Commit& commit_;
  const Schema& schema_;
  std::set<std::string> live_;
  std::set<std::string> judged_;
  std::vector<std::string> final_;
};

}  // namespace

batch::Compacted CompactCatalog(const State& state, const store::Store& changes) {
  Commit commit(state);
  batch::Compacted compacted{.bytes_before = static_cast<std::uintmax_t>(state.BytesOnDisk())};
  store::BatchId last = 0;
  for (const store::Batch& batch : store::AllBatches(changes)) {
    if (batch.state == store::BatchState::kFinal) last = batch.id;
  }
  for (Load& load : commit.loads()) load.is_final = load.batch <= last;
  const std::string newly_final =
      state.schema().Loads("load", fmt::format("NOT is_final AND batch <= {}", last));
  for (const auto& count : state.Count(Table::kRetired, "writer IN " + newly_final))
    compacted.dropped_versions += count.second;
  commit.Finish(changes, Commit::Effect::kDeletes);
  compacted.bytes_after = compacted.bytes_before;
  try {
    Sweep(state, commit).Run();
    compacted.bytes_after = static_cast<std::uintmax_t>(state.BytesOnDisk());
  } catch (const Error& failure) {
    compacted.failure = fmt::format("the space was not reclaimed: {}", failure.what());
  }
  return compacted;
}

}  // namespace marcsift::cluster
