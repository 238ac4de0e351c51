#include "import/catalog.h"

#include <utility>

#include "import/read_loop.h"
#include "marc/text/unicode.h"

namespace marcsift::import {

Catalog::Catalog(const store::Store& base, store::Store& target, store::BatchId batch,
                 std::function<void(const store::Chunk&)> on_chunk)
    : base_(base.db()),
      target_(target.db()),
      writer_(target, batch),
      on_chunk_(std::move(on_chunk)),
      next_id_(base.NextRecordId()) {}

const marc::Decoded* Catalog::Find(store::RecordId id) {
  if (id < std::ssize(is_removed_) && is_removed_[static_cast<std::size_t>(id)]) return nullptr;
  if (const auto pending = pending_.find(id); pending != pending_.end())
    return &pending->second.record.decoded;
  for (store::RecordFetcher* fetcher : {&target_, &base_}) {
    if (const std::optional<store::PackSlot> where = fetcher->Locate(id)) return &fetcher->Fetch(*where);
  }
  return nullptr;
}

void Catalog::Put(store::RecordId id, Checked record, std::string_view arrival) {
  pending_bytes_ += record.decoded.record.all_text().size() + arrival.size();
  pending_.insert_or_assign(id, Pending{std::move(record), std::string(arrival)});
  if (pending_.size() >= kBlockRecords || pending_bytes_ >= kBlockBytes) Flush();
}

void Catalog::Remove(store::RecordId id) {
  is_removed_.resize(static_cast<std::size_t>(next_id_));
  is_removed_[static_cast<std::size_t>(id)] = true;
  pending_.erase(id);
  writer_.Retire(id);
}

void Catalog::Append(const store::Chunk& chunk) {
  on_chunk_(chunk);
  writer_.Write(chunk, next_id_);
  next_id_ += std::ssize(chunk.records);
}

void Catalog::Flush() {
  store::ChunkBuilder builder;
  std::vector<store::RecordId> ids;
  marc::Record scratch;
  for (auto& [id, pending] : pending_) {
    const marc::Decoded& decoded = pending.record.decoded;
    builder.Add(decoded, marc::InNfc(decoded.record, scratch), std::move(pending.record.findings),
                pending.arrival);
    writer_.Retire(id);
    ids.push_back(id);
  }
  pending_.clear();
  pending_bytes_ = 0;
  const store::Chunk chunk = builder.Finish();
  on_chunk_(chunk);
  writer_.Write(chunk, ids);
}

}  // namespace marcsift::import
