#pragma once

#include <vector>

#include "batch/history.h"
#include "store/verify.h"

namespace marcsift::batch {

struct Checks;

// A change to a catalog on a server is first made in a temporary store, as a dry run is. That store starts
// with the catalog's batches and settings. This is the rest of the change.
struct Staged {
  std::vector<bool> is_retired;        // By id: the catalog's version is replaced or deleted.
  const Checks* new_checks = nullptr;  // The records that the catalog has get their findings from these.
};

// Each change is one commit, on top of the state that was opened. If another came first, it throws Error and
// nothing has changed.
class RemoteWrites {
 public:
  virtual void Publish(const store::Store& base, const store::Store& changes, const Staged& staged) const = 0;
  // `changes` has the batch as undone already.
  virtual void Undo(const store::Store& base, const store::Store& changes, store::BatchId batch) const = 0;
  // `changes` has the batches as final whose history is to go.
  virtual Compacted Compact(const store::Store& changes) const = 0;
  virtual store::Verdict Verify(const store::Store& base) const = 0;

 protected:
  ~RemoteWrites() = default;
};

}  // namespace marcsift::batch
