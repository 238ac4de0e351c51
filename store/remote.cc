#include "store/remote.h"

#include <algorithm>
#include <numeric>

#include "marc/text/unicode.h"
#include "store/batches.h"
#include "store/chunk_writer.h"
#include "store/finding_reader.h"

namespace marcsift::store {
namespace {

constexpr RecordId kFewestFetched = 8;
constexpr RecordId kMostFetched = 4096;
constexpr std::size_t kMostBytesKept = std::size_t{16} << 20U;

}  // namespace

void RemoteReader::Expect(std::vector<RecordId> ids) {
  expected_ = std::move(ids);
  next_expected_ = 0;
}

std::vector<RecordId> RemoteReader::IdsFrom(RecordId id, Stride& stride) {
  auto place =
      std::find(expected_.begin() + static_cast<std::ptrdiff_t>(next_expected_), expected_.end(), id);
  if (place == expected_.end()) place = std::ranges::find(expected_, id);
  if (place != expected_.end()) {
    next_expected_ = static_cast<std::size_t>(place - expected_.begin());
    return {place, place + std::min(kMostFetched, expected_.end() - place)};
  }
  const bool goes_on = id >= stride.end && id < stride.end + stride.size;
  stride.size = goes_on ? std::min(4 * stride.size, kMostFetched) : kFewestFetched;
  stride.end = id + stride.size;
  std::vector<RecordId> ids(static_cast<std::size_t>(stride.size));
  std::iota(ids.begin(), ids.end(), id);
  return ids;
}

std::shared_ptr<const RemoteReader::Versions> RemoteReader::VersionsOf(RecordId id) {
  if (const auto known = versions_.find(id); known != versions_.end()) return known->second;
  if (versions_bytes_ > kMostBytesKept) {
    versions_.clear();
    versions_bytes_ = 0;
  }
  const std::vector<RecordId> ids = IdsFrom(id, versions_stride_);
  std::vector<RemoteVersion> found = remote_->VersionsOf(ids);
  std::ranges::sort(found, {},
                    [](const RemoteVersion& one) { return std::pair(one.version.batch, one.version.chunk); });
  for (const RecordId asked : ids) versions_[asked] = std::make_shared<Versions>();
  versions_bytes_ += ids.size() * sizeof(RemoteVersion);
  for (RemoteVersion& one : found) {
    versions_bytes_ += one.packed.size() + one.arrival.size();
    versions_.at(one.id)->push_back(std::move(one));
  }
  return versions_.at(id);
}

std::shared_ptr<const RemoteVersion> RemoteReader::Current(RecordId id) {
  const std::shared_ptr<const Versions> versions = VersionsOf(id);
  for (const RemoteVersion& one : *versions) {
    if (one.version.retired_by == 0) return {versions, &one};
  }
  return nullptr;
}

std::shared_ptr<const RemoteVersion> RemoteReader::At(PackSlot where) {
  const std::shared_ptr<const Versions> versions = VersionsOf(where.slot);
  for (const RemoteVersion& one : *versions) {
    if (one.version.where == where) return {versions, &one};
  }
  FailAsDamaged();
}

const RemoteReader::FindingsByChunk& RemoteReader::FindingsOf(RecordId id) {
  if (const auto known = findings_.find(id); known != findings_.end()) return known->second;
  const std::vector<RecordId> ids = IdsFrom(id, findings_stride_);
  std::map<RecordId, FindingsByChunk> found;
  for (const RecordId asked : ids) found.try_emplace(asked);
  remote_->ForEachFinding(ids, [&found](ChunkId chunk, RecordId record, marc::Finding finding) {
    found[record][chunk].push_back(std::move(finding));
  });
  if (std::ssize(findings_) > 2 * kMostFetched) findings_.clear();
  findings_.merge(found);
  return findings_.at(id);
}

void ExpectRecords(const Database& db, const std::vector<bool>* selected, RecordId first, RecordId last) {
  if (!db.remote) return;
  if (selected != nullptr) last = std::min(last, std::ssize(*selected) - 1);
  std::vector<RecordId> ids;
  for (RecordId id = first; id <= last; ++id) {
    if (selected == nullptr || (*selected)[static_cast<std::size_t>(id)]) ids.push_back(id);
  }
  db.remote->Expect(std::move(ids));
}

void CopyRemote(const Store& from, Store& to) {
  CopyBatches(from, to);
  CopySettings(from, to);
  RecordFetcher fetcher(from.db());
  FindingReader findings(from.db());
  marc::Record scratch;
  for (RecordId first = 1, end = from.NextRecordId(); first < end; first += kMostFetched) {
    std::map<BatchId, std::vector<Version>> batches;
    from.db().remote->remote().ForEachRecord(
        first, first + kMostFetched - 1, [&](const StoredRecord& record) {
          batches[record.batch].push_back({record.record_id, record.where});
        });
    ExpectRecords(from.db(), nullptr, first, first + kMostFetched - 1);
    for (const auto& [batch, versions] : batches) {
      ChunkBuilder builder;
      std::vector<RecordId> ids;
      for (const auto& [id, where] : versions) {
        const marc::Decoded& decoded = fetcher.Fetch(where);
        builder.Add(decoded, marc::InNfc(decoded.record, scratch), findings.Of(where.pack, id),
                    fetcher.Arrival(where));
        ids.push_back(id);
      }
      ChunkWriter(to, batch).Write(builder.Finish(), ids);
    }
  }
}

}  // namespace marcsift::store
