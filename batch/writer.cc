#include "batch/writer.h"

#include <utility>

#include "batch/recheck.h"
#include "batch/remembered_profile.h"
#include "batch/remote_writes.h"
#include "marc/text/unicode.h"
#include "store/chunk_writer.h"
#include "store/record_fetcher.h"

namespace marcsift::batch {

struct Writer::Statements {
  Statements(const Transaction& transaction, store::BatchId batch)
      : base(transaction.base().db()),
        target(transaction.target().db()),
        chunks(transaction.target(), batch),
        deliveries(transaction.target(), batch),
        harvested_before(transaction.base().db()),
        harvested(transaction.target().db()) {}

  store::RecordFetcher base;
  store::RecordFetcher target;
  store::ChunkWriter chunks;
  store::DeliveryWriter deliveries;
  store::HarvestedRecords harvested_before;
  store::HarvestedRecords harvested;
};

Writer::Writer(const Transaction& transaction, const Checks& checks, const std::string& name,
               const std::string& options)
    : transaction_(transaction),
      checks_(checks),
      batch_(store::NextBatchId(transaction.base())),
      next_id_(transaction.base().NextRecordId()),
      has_checked_store_again_(batch_ > 1 && !transaction.is_dry_run() &&
                               checks.source != ChooseProfile(&transaction.base(), {})),
      statements_(std::make_unique<Statements>(transaction, batch_)) {
  if (has_checked_store_again_) Recheck(transaction, checks);
  store::BeginBatch(transaction.target(), batch_, name, options);
}

Writer::~Writer() = default;

const marc::Decoded* Writer::Find(store::RecordId id) {
  if (const auto pending = pending_.find(id); pending != pending_.end())
    return &pending->second.record.decoded;
  if (const std::optional<store::PackSlot> where = statements_->target.Locate(id))
    return &statements_->target.Fetch(*where);
  const std::optional<store::PackSlot> where = IsRetired(id) ? std::nullopt : statements_->base.Locate(id);
  return where ? &statements_->base.Fetch(*where) : nullptr;
}

void Writer::ForEachValue(std::optional<marc::Tag> tag, marc::SubfieldCode code,
                          const store::ValueVisitor& visit) const {
  if (&transaction_.base() != &transaction_.target()) {
    store::ForEachValue(transaction_.base().db(), tag, code,
                        [&](store::RecordId id, std::size_t field_no, std::string_view value) {
                          if (!IsRetired(id)) visit(id, field_no, value);
                        });
  }
  store::ForEachValue(transaction_.target().db(), tag, code, visit);
}

void Writer::Put(store::RecordId id, Checked record, std::string_view arrival) {
  pending_bytes_ += record.decoded.record.all_text().size() + arrival.size();
  pending_.insert_or_assign(id, Pending{std::move(record), std::string(arrival)});
  if (pending_.size() >= store::kChunkRecords || pending_bytes_ >= store::kChunkBytes) Flush();
}

void Writer::Remove(store::RecordId id) {
  pending_.erase(id);
  Retire({&id, 1});
}

void Writer::Append(const store::Chunk& chunk) {
  Count(chunk);
  statements_->chunks.Write(chunk, next_id_);
  next_id_ += std::ssize(chunk.records);
}

void Writer::NoteDelivery(store::RecordId id, store::Delivery delivery) {
  statements_->deliveries.Add(id, delivery);
}

store::RecordId Writer::FindHarvested(const std::string& url, const std::string& identifier) {
  store::RecordId id = statements_->harvested.Find(url, identifier);
  if (id == 0 && transaction_.is_dry_run()) id = statements_->harvested_before.Find(url, identifier);
  return id != 0 && Find(id) != nullptr ? id : 0;
}

void Writer::NoteHarvested(const std::string& url, const std::string& identifier, store::RecordId id) {
  statements_->harvested.Add(url, identifier, batch_, id);
}

void Writer::NoteHarvest(const store::Harvest& harvest) {
  store::AddHarvest(transaction_.target(), batch_, harvest);
}

void Writer::SetAside(const store::Origin& origin, const std::string& cause, std::string_view bytes) {
  store::AddSetAside(transaction_.target(), batch_, origin, cause, bytes);
}

void Writer::AddFile(const std::string& name, const std::string& digest) {
  store::AddBatchFile(transaction_.target(), batch_, name, digest);
}

void Writer::Flush() {
  if (pending_.empty()) return;
  store::ChunkBuilder builder(transaction_.tags());
  std::vector<store::RecordId> ids;
  marc::Record scratch;
  for (auto& [id, pending] : pending_) {
    const marc::Decoded& decoded = pending.record.decoded;
    builder.Add(decoded, marc::InNfc(decoded.record, scratch), std::move(pending.record.findings),
                pending.arrival);
    ids.push_back(id);
  }
  pending_.clear();
  pending_bytes_ = 0;
  Replace(builder.Finish(), ids);
}

void Writer::Replace(const store::Chunk& chunk, const std::vector<store::RecordId>& ids) {
  Retire(ids);
  Count(chunk);
  statements_->chunks.Write(chunk, ids);
}

void Writer::Commit(const store::FateCounts& fates) {
  Flush();
  statements_.reset();
  store::FinishBatch(transaction_.target(), batch_, fates);
  RememberProfile(transaction_.target(), checks_);
  if (batch_ == 1) SetRulesVersion(transaction_.target());
  if (Staged* staged = transaction_.staged()) staged->is_retired = std::move(is_retired_);
  transaction_.Commit();
}

void Writer::Retire(std::span<const store::RecordId> ids) {
  is_retired_.resize(static_cast<std::size_t>(next_id_));
  for (const store::RecordId id : ids) is_retired_[static_cast<std::size_t>(id)] = true;
  statements_->chunks.Retire(ids);
}

bool Writer::IsRetired(store::RecordId id) const {
  return id < std::ssize(is_retired_) && is_retired_[static_cast<std::size_t>(id)];
}

void Writer::Count(const store::Chunk& chunk) {
  for (const store::Chunk::RecordRow& record : chunk.records) tally_.Add(record.findings);
}

}  // namespace marcsift::batch
