#pragma once

#include "cluster/state.h"
#include "store/remote.h"

namespace marcsift::cluster {

// Reads whole records, their findings and their history.
class Reads : public store::Remote {
 public:
  Reads(const std::string& address, const Options& options) : state_(address, options) {}

  const State& state() const { return state_; }

  void Describe(store::Database& db) const override;
  void MirrorHistory(store::Database& db, store::BatchId batch) const override;
  void MirrorSetAside(store::Database& db) const override;
  std::vector<store::RemoteVersion> VersionsOf(std::span<const store::RecordId> ids) const override;
  void ForEachFinding(std::span<const store::RecordId> ids, const FindingVisitor& visit) const override;
  void ForEachRecord(store::RecordId first, store::RecordId last,
                     const std::function<void(const store::StoredRecord&)>& visit) const override;
  void ForEachValue(std::optional<marc::Tag> tag, marc::SubfieldCode code,
                    const store::ValueVisitor& visit) const override;
  std::vector<std::string> TagsAmong(const marc::TagSet& tags) const override;

  // The rows of `records` that are kept and pass the test, with `retired_by`, as a FROM and WHERE.
  std::string KeptVersions(const std::string& test) const;

 private:
  State state_;
};

// A condition that `record_id` is one of these. It may add a table to the request.
std::string IsAmongIds(std::span<const store::RecordId> ids, Request& request, std::string_view row = {});

}  // namespace marcsift::cluster
