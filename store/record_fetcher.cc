#include "store/record_fetcher.h"

#include "marc/text/unicode.h"
#include "store/remote.h"

namespace marcsift::store {

std::optional<PackSlot> RecordFetcher::Locate(RecordId id) {
  if (db_.remote) {
    const std::shared_ptr<const RemoteVersion> current = db_.remote->Current(id);
    return current ? std::optional(current->version.where) : std::nullopt;
  }
  if (!locate_) locate_.emplace(db_, "SELECT pack, slot FROM records WHERE id = ?");
  if (!Rebind(*locate_, id).executeStep()) return std::nullopt;
  const PackSlot where{NumberAt(*locate_, 0), NumberAt(*locate_, 1)};
  locate_->reset();
  return where;
}

std::vector<Version> RecordFetcher::LocateAll(RecordId first, RecordId last) const {
  std::vector<Version> versions;
  if (db_.remote) {
    db_.remote->remote().ForEachRecord(first, last, [&versions](const StoredRecord& record) {
      versions.push_back({record.record_id, record.where});
    });
    return versions;
  }
  SQLite::Statement row =
      db_.Prepare("SELECT id, pack, slot FROM records WHERE id BETWEEN ? AND ?", first, last);
  while (row.executeStep()) versions.push_back({NumberAt(row, 0), {NumberAt(row, 1), NumberAt(row, 2)}});
  return versions;
}

const marc::Decoded& RecordFetcher::Fetch(PackSlot where) {
  normalized_id_ = 0;
  Unpack(Packed(where), decoded_);
  return decoded_;
}

std::string_view RecordFetcher::Arrival(PackSlot where) { return Item(arrivals_, where); }

std::int64_t RecordFetcher::SlotsIn(std::int64_t pack) {
  Item(texts_, {pack, 0});
  return std::ssize(texts_.reader);
}

const marc::Record* RecordFetcher::Normalized(RecordId id) {
  if (id == normalized_id_ && id != 0) return normalized_;
  const std::optional<PackSlot> where = Locate(id);
  normalized_ = where ? &marc::InNfc(Fetch(*where).record, scratch_) : nullptr;
  normalized_id_ = id;
  return normalized_;
}

std::string_view RecordFetcher::Item(OpenBlob& blob, PackSlot where) {
  if (db_.remote) {
    blob.remote = db_.remote->At(where);
    return &blob == &texts_ ? blob.remote->packed : blob.remote->arrival;
  }
  if (blob.pack != where.pack) {
    if (!blob.statement) blob.statement.emplace(db_, blob.sql);
    blob.pack = 0;
    blob.reader.Open(Rebind(*blob.statement, where.pack).executeStep() ? TextAt(*blob.statement, 0) : "");
    blob.statement->reset();
    blob.pack = where.pack;
  }
  return blob.reader.Item(static_cast<std::size_t>(where.slot));
}

}  // namespace marcsift::store
