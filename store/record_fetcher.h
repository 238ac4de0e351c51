#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "marc/formats/reader.h"
#include "store/database.h"
#include "store/pack.h"

namespace marcsift::store {

// Where one version of a record is kept.
struct PackSlot {
  std::int64_t pack = 0;
  std::int64_t slot = 0;

  bool operator==(const PackSlot&) const = default;
};

struct Version {
  RecordId id;
  PackSlot where;
};

struct VersionOfRecord {
  BatchId batch = 0;
  BatchId retired_by = 0;  // 0 for the current one.
  ChunkId chunk = 0;
  PackSlot where;
};

struct RemoteVersion;

// Gives whole records. Neighbours share a pack, so ascending ids are cheapest. A result is valid until the
// next call.
class RecordFetcher {
 public:
  explicit RecordFetcher(const Database& db) : db_(db) {}

  // The current version; none if there is no such record.
  std::optional<PackSlot> Locate(RecordId id);
  // The current versions of the records from `first` to `last`, by id.
  std::vector<Version> LocateAll(RecordId first, RecordId last) const;
  // As it was read, not normalized.
  const marc::Decoded& Fetch(PackSlot where);
  // The bytes that it arrived as; empty if writing it as ISO 2709 gives those.
  std::string_view Arrival(PackSlot where);

  // As Fetch, but not yet unpacked.
  std::string_view Packed(PackSlot where) { return Item(texts_, where); }

  std::int64_t SlotsIn(std::int64_t pack);

  // The current version in NFC, as the tables have it; null if there is none. For a
  // store that is not changing.
  const marc::Record* Normalized(RecordId id);

 private:
  struct OpenBlob {
    const char* sql;
    std::optional<SQLite::Statement> statement;
    std::int64_t pack = 0;
    PackReader reader;
    std::shared_ptr<const RemoteVersion> remote;  // Keeps the last item from a server valid.
  };
  std::string_view Item(OpenBlob& blob, PackSlot where);

  const Database& db_;
  std::optional<SQLite::Statement> locate_;
  OpenBlob texts_{"SELECT texts FROM packs WHERE id = ?"};
  OpenBlob arrivals_{"SELECT arrivals FROM packs WHERE id = ?"};
  marc::Decoded decoded_;
  marc::Record scratch_;
  RecordId normalized_id_ = 0;
  const marc::Record* normalized_ = nullptr;
};

}  // namespace marcsift::store
