#pragma once

#include <atomic>
#include <mutex>

#include "cluster/state.h"
#include "store/store.h"

namespace marcsift::cluster {

// One change to a catalog: rows that nobody sees, and then the step that shows them all. Every write goes
// through one of these.
class Commit {
 public:
  // Makes the catalog's tables if there are none yet. `base` must outlive the commit.
  explicit Commit(const State& base);

  // The key of the new state, and of its first load.
  LoadKey key() const { return key_; }
  // Those of the new state. They start as the base's.
  std::vector<Load>& loads() { return loads_; }
  // Returns the new load's key.
  LoadKey AddLoad(store::BatchId batch, store::RecordId first, store::RecordId last);
  // The shards, with their HTTP ports.
  const std::vector<Shard>& shards() const { return shards_; }

  // Shards count from 0. Safe on any thread.
  void Insert(std::size_t shard, Table table, const Block& rows);

  enum class Effect : std::uint8_t {
    kAdds,
    kHides,    // Some rows of the base are not kept.
    kDeletes,  // The caller will then delete rows that earlier states need.
  };
  // Gives the new state the batches and settings of `changes`, and makes it the newest. Throws Error if
  // another commit came first.
  void Finish(const store::Store& changes, Effect effect);
  // After Finish: tells readers once more that rows will go. Returns false if another commit came meanwhile.
  bool AnnounceSweep();

 private:
  void Found();
  void WriteLive();
  RowCounts CountHeld(Effect effect) const;
  void WriteFacts(const store::Store& changes, const RowCounts& held);
  bool MoveHead(const Head& next);
  Error Overtaken() const;

  const State& base_;
  const Client& client_;
  std::vector<Shard> shards_;
  Head head_;
  LoadKey key_;
  LoadKey next_key_;
  std::vector<Load> loads_;
  std::atomic<std::int64_t> inserts_ = 0;
  std::mutex mutex_;
  RowCounts sent_;
};

// The least key that a commit after this one can have.
LoadKey FirstKeyAfter(LoadKey key);

}  // namespace marcsift::cluster
