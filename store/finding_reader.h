#pragma once

#include "marc/finding.h"
#include "store/database.h"

namespace marcsift::store {

// The finding in a row whose first columns are rule, severity, tag, field_no, subfield_no, part, message and
// waived.
marc::Finding FindingAt(const SQLite::Statement& row);

// Gives the findings that are stored for a record, in order, waived ones included.
class FindingReader {
 public:
  explicit FindingReader(const Database& db);

  // Of the version that is in `chunk`.
  marc::Findings Of(ChunkId chunk, RecordId id);
  marc::Findings Current(RecordId id);

 private:
  RemoteReader* remote_;
  SQLite::Statement select_;
  SQLite::Statement chunk_of_;
};

}  // namespace marcsift::store
