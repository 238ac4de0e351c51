// Joins the parts of this folder to the interfaces by which the others know a catalog on a server.
#include "cluster/open.h"

#include "cluster/answers.h"
#include "cluster/census.h"
#include "cluster/writes.h"
#include "output/reports/remote_census.h"

namespace marcsift::cluster {
namespace {

class Catalog final : public Reads,
                      public query::RemoteAnswers,
                      public batch::RemoteWrites,
                      public output::RemoteCensus {
 public:
  using Reads::Reads;

  void ForEachRow(query::Engine& engine, const query::plan::Plan& plan, const Extent& extent,
                  const std::function<bool(const query::Row&)>& visit) const override {
    Answer({state(), engine, plan}, extent, visit);
  }
  std::string Explain(query::Engine& engine, const query::plan::Plan& plan) const override {
    return Explanation({state(), engine, plan});
  }

  void Publish(const store::Store& base, const store::Store& changes,
               const batch::Staged& staged) const override {
    PublishChanges(*this, base, changes, staged);
  }
  void Undo(const store::Store& base, const store::Store& changes, store::BatchId batch) const override {
    UndoBatch(*this, base, changes, batch);
  }
  batch::Compacted Compact(const store::Store& changes) const override {
    return CompactCatalog(state(), changes);
  }
  store::Verdict Verify(const store::Store& base) const override {
    return VerifyCatalog(*this, base.NextRecordId());
  }

  output::Census TakeCensus(const output::CensusOptions& options) const override {
    return CountCatalog(state(), options);
  }
};

}  // namespace

std::shared_ptr<const store::Remote> OpenCatalog(const std::string& address, const Options& options) {
  return std::make_shared<Catalog>(address, options);
}

}  // namespace marcsift::cluster
