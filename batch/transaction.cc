#include "batch/transaction.h"

#include "batch/remote_writes.h"
#include "batch/stranded_links.h"
#include "store/remote.h"

namespace marcsift::batch {

using store::Store;

Transaction Transaction::Begin(const std::string& path, const store::Patience& patience) {
  if (!store::IsRemote(path)) return Transaction(Store::OpenToWrite(path, patience));
  std::unique_ptr<Store> base = Store::OpenToRead(path, patience);
  store::RequireState(path, base->State(), patience);
  return Stage(std::move(base));
}

Transaction Transaction::Stage(std::unique_ptr<Store> base) {
  Transaction transaction = CreateTemporary();
  store::CopyBatches(*base, transaction.target());
  store::CopySettings(*base, transaction.target());
  transaction.base_ = std::move(base);
  transaction.staged_ = std::make_shared<Staged>();
  return transaction;
}

marc::TagSet Transaction::tags() const { return base_ ? StrandedLinks::Tags() : marc::TagSet::Every(); }

Transaction Transaction::Create(const std::string& path) { return Transaction(Store::Create(path)); }

Transaction Transaction::CreateTemporary() { return Transaction(Store::CreateTemporary()); }

Transaction Transaction::Rehearse(std::unique_ptr<Store> base) {
  Transaction rehearsal = CreateTemporary();
  rehearsal.base_ = std::move(base);
  rehearsal.is_dry_run_ = true;
  return rehearsal;
}

void Transaction::Commit() const {
  if (!is_dry_run_) target_->Commit();
  if (staged_) store::RemoteAs<RemoteWrites>(base_->db())->Publish(*base_, *target_, *staged_);
}

}  // namespace marcsift::batch
