#include "batch/history.h"

#include <fmt/format.h>

#include <filesystem>

#include "base/error.h"
#include "batch/remote_writes.h"
#include "batch/transaction.h"
#include "store/remote.h"

namespace marcsift::batch {

UndoneBatch ForeseeUndo(const std::string& path, const std::string& batch, const store::Patience& patience) {
  const std::unique_ptr<store::Store> reader = store::Store::OpenToRead(path, patience);
  const store::Batch found = store::FindBatch(*reader, batch);
  return {found, store::ForeseeUndo(*reader, found)};
}

UndoneBatch Undo(const std::string& path, const std::string& batch, const store::Patience& patience) {
  if (!store::IsRemote(path)) {
    const std::unique_ptr<store::Store> reader = store::Store::OpenToRead(path, patience);
    store::RequireUndoable(*reader, store::FindBatch(*reader, batch));
  }
  const Transaction transaction = Transaction::Begin(path, patience);
  UndoneBatch undone{store::FindBatch(transaction.base(), batch)};
  if (const auto* remote = store::RemoteAs<RemoteWrites>(transaction.base().db())) {
    undone.records = store::ForeseeUndo(transaction.base(), undone.batch);
    store::SetBatchState(transaction.target(), undone.batch.id, store::BatchState::kUndone);
    transaction.target().Commit();
    remote->Undo(transaction.base(), transaction.target(), undone.batch.id);
    return undone;
  }
  undone.records = store::Undo(transaction.target(), undone.batch);
  transaction.Commit();
  return undone;
}

Compacted Compact(const std::string& path, const std::string& through, const store::Patience& patience) {
  const store::BatchId last =
      through.empty() ? 0 : store::FindBatch(*store::Store::OpenToRead(path, patience), through).id;
  Compacted compacted;
  {
    const Transaction transaction = Transaction::Begin(path, patience);
    const auto* remote = store::RemoteAs<RemoteWrites>(transaction.base().db());
    if (remote == nullptr) compacted.bytes_before = std::filesystem::file_size(path);
    compacted.dropped_versions = store::DropHistory(transaction.target(), last);
    if (remote != nullptr) {
      transaction.target().Commit();
      return remote->Compact(transaction.target());
    }
    transaction.Commit();
    try {
      transaction.target().Vacuum(patience);
    } catch (const Error& failure) {
      compacted.failure = fmt::format("the space was not reclaimed: {}", failure.what());
    } catch (const SQLite::Exception& failure) {
      compacted.failure =
          fmt::format("{}: its space could not be reclaimed, which takes twice its size in free space ({})",
                      path, failure.what());
    }
  }
  compacted.bytes_after = std::filesystem::file_size(path);
  return compacted;
}

}  // namespace marcsift::batch
