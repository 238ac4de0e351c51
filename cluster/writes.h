#pragma once

#include "batch/remote_writes.h"
#include "cluster/reads.h"

// The operations of batch/remote_writes.h.
namespace marcsift::cluster {

// These are in writes.cc.
void PublishChanges(const Reads& catalog, const store::Store& base, const store::Store& changes,
                    const batch::Staged& staged);
void UndoBatch(const Reads& catalog, const store::Store& base, const store::Store& changes,
               store::BatchId batch);
// These have files of their own.
batch::Compacted CompactCatalog(const State& state, const store::Store& changes);
store::Verdict VerifyCatalog(const Reads& catalog, store::RecordId end);

}  // namespace marcsift::cluster
