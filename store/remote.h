#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "marc/finding.h"
#include "store/store.h"
#include "store/values.h"
#include "store/window_reader.h"

// A catalog on a server appears as a Store too. Its database has the batches and settings, and a row in
// `chunks` for each load. What reads records asks the server instead, and a version's pack is its chunk and
// its slot its id.
namespace marcsift::store {

struct RemoteVersion {
  RecordId id = 0;
  VersionOfRecord version;
  std::string packed;  // An item of a pack's `texts`.
  std::string arrival;
};

// One committed state of a catalog on a server. Safe on any thread. Failures throw Error.
class Remote {
 public:
  Remote() = default;
  Remote(const Remote&) = delete;
  Remote& operator=(const Remote&) = delete;
  virtual ~Remote() = default;

  // Fills the small tables of an empty store.
  virtual void Describe(Database& db) const = 0;
  // Puts there the rows of `records`, `former_records` and `deliveries` that concern the batch.
  virtual void MirrorHistory(Database& db, BatchId batch) const = 0;
  // Puts there the rows of `set_aside`, with zeros for their bytes.
  virtual void MirrorSetAside(Database& db) const = 0;

  // Current and former ones, in no order.
  virtual std::vector<RemoteVersion> VersionsOf(std::span<const RecordId> ids) const = 0;
  // Of all their versions, each version's in order.
  using FindingVisitor = std::function<void(ChunkId, RecordId, marc::Finding)>;
  virtual void ForEachFinding(std::span<const RecordId> ids, const FindingVisitor& visit) const = 0;
  // These are as WindowReader::ForEachRecord and the functions of store/values.h.
  virtual void ForEachRecord(RecordId first, RecordId last,
                             const std::function<void(const StoredRecord&)>& visit) const = 0;
  virtual void ForEachValue(std::optional<marc::Tag> tag, marc::SubfieldCode code,
                            const ValueVisitor& visit) const = 0;
  virtual std::vector<std::string> TagsAmong(const marc::TagSet& tags) const = 0;
};

// One connection's way to a Remote. A request costs as much as thousands of records, so it fetches those
// that are expected next, or else more and more of the neighbours while ids ascend.
class RemoteReader {
 public:
  using Versions = std::vector<RemoteVersion>;  // The oldest first.
  using FindingsByChunk = std::map<ChunkId, marc::Findings>;

  explicit RemoteReader(std::shared_ptr<const Remote> remote) : remote_(std::move(remote)) {}

  const Remote& remote() const { return *remote_; }
  const std::shared_ptr<const Remote>& shared() const { return remote_; }

  // These records will be asked for next, in about this order.
  void Expect(std::vector<RecordId> ids);
  std::shared_ptr<const Versions> VersionsOf(RecordId id);
  // Null if there is no such record now.
  std::shared_ptr<const RemoteVersion> Current(RecordId id);
  std::shared_ptr<const RemoteVersion> At(PackSlot where);
  // Valid until the next call.
  const FindingsByChunk& FindingsOf(RecordId id);

 private:
  struct Stride {
    RecordId end = 0;  // Of the last neighbours that were fetched.
    RecordId size = 0;
  };

  std::vector<RecordId> IdsFrom(RecordId id, Stride& stride);

  std::shared_ptr<const Remote> remote_;
  std::vector<RecordId> expected_;
  std::size_t next_expected_ = 0;
  Stride versions_stride_;
  Stride findings_stride_;
  std::map<RecordId, std::shared_ptr<Versions>> versions_;
  std::size_t versions_bytes_ = 0;
  std::map<RecordId, FindingsByChunk> findings_;
};

// What a catalog on a server offers to a higher folder, by that folder's interface. Null for a store.
template <typename Interface>
const Interface* RemoteAs(const Database& db) {
  return db.remote ? &dynamic_cast<const Interface&>(db.remote->remote()) : nullptr;
}

// Tells a catalog on a server that the selected records from `first` to `last` are read next. No selection
// stands for all.
void ExpectRecords(const Database& db, const std::vector<bool>* selected, RecordId first, RecordId last);

// Writes its current records, with their findings, batches and settings, to an empty store.
void CopyRemote(const Store& from, Store& to);

}  // namespace marcsift::store
