#pragma once

#include <memory>
#include <string>
#include <utility>

#include "marc/tag_set.h"
#include "store/store.h"

namespace marcsift::batch {

struct Staged;

// One change to a store. Every write goes through one of these, and unless Commit returns, nothing has
// changed.
class Transaction {
 public:
  // Waits for its turn at the store, as Store::OpenToWrite does. A catalog on a server is staged.
  static Transaction Begin(const std::string& path, const store::Patience& patience);
  // For a catalog on a server, which `base` is. The change is made in a temporary store, and Commit sends it.
  static Transaction Stage(std::unique_ptr<store::Store> base);
  // The store appears at `path` with Commit.
  static Transaction Create(const std::string& path);
  // Makes a store in the temporary folder, for TakeStore.
  static Transaction CreateTemporary();
  // Changes a temporary copy of the store.
  static Transaction OnCopyOf(const store::Store& store) { return Transaction(store.CopyTemporarily()); }
  // A dry run: records are read from `base`, and written to a temporary store that Commit discards. A null
  // `base` stands for a store that does not exist yet.
  static Transaction Rehearse(std::unique_ptr<store::Store> base);

  // The store as it was at the start. Unless that is staged or a dry run, it is the target and shows the
  // changes too.
  const store::Store& base() const { return base_ ? *base_ : *target_; }
  store::Store& target() const { return *target_; }
  bool is_dry_run() const { return is_dry_run_; }
  // Null unless the transaction is staged.
  Staged* staged() const { return staged_.get(); }
  // The tags whose rows the target needs. Where it is temporary, only the search for stranded links reads
  // any.
  marc::TagSet tags() const;

  // No statement on the target may still be open. A new store is closed by this, and cannot be used any more.
  void Commit() const;
  std::unique_ptr<store::Store> TakeStore() { return std::move(target_); }

 private:
  explicit Transaction(std::unique_ptr<store::Store> target) : target_(std::move(target)) {}

  std::unique_ptr<store::Store> base_;
  std::unique_ptr<store::Store> target_;
  std::shared_ptr<Staged> staged_;
  bool is_dry_run_ = false;
};

}  // namespace marcsift::batch
