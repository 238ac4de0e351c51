#include "store/finding_reader.h"

#include <string>

#include "store/damaged.h"
#include "store/remote.h"

namespace marcsift::store {

marc::Finding FindingAt(const SQLite::Statement& row) {
  const marc::Place place{marc::Tag::Parse(TextAt(row, 2)).value_or(marc::Tag()),
                          static_cast<std::size_t>(NumberAt(row, 3)),
                          static_cast<std::size_t>(NumberAt(row, 4)), std::string(TextAt(row, 5))};
  const marc::Rule rule{TextAt(row, 0), marc::ParseSeverity(TextAt(row, 1)).value_or(marc::Severity::kError)};
  marc::Finding finding(rule, place, std::string(TextAt(row, 6)));
  finding.waived = NumberAt(row, 7) != 0;
  return finding;
}

FindingReader::FindingReader(const Database& db)
    : remote_(db.remote.get()),
      select_(db,
              "SELECT rule, severity, tag, field_no, subfield_no, part, message, waived FROM finding_rows "
              "WHERE chunk = ? AND record_id = ?"),
      chunk_of_(db, "SELECT chunk FROM records WHERE id = ?") {}

marc::Findings FindingReader::Of(ChunkId chunk, RecordId id) {
  if (remote_ != nullptr) {
    const RemoteReader::FindingsByChunk& all = remote_->FindingsOf(id);
    return all.contains(chunk) ? all.at(chunk) : marc::Findings();
  }
  marc::Findings findings;
  for (Rebind(select_, chunk, id); select_.executeStep();) findings.push_back(FindingAt(select_));
  return findings;
}

marc::Findings FindingReader::Current(RecordId id) {
  if (remote_ != nullptr) {
    const std::shared_ptr<const RemoteVersion> current = remote_->Current(id);
    if (!current) FailAsDamaged();
    return Of(current->version.chunk, id);
  }
  if (!Rebind(chunk_of_, id).executeStep()) FailAsDamaged();
  const ChunkId chunk = NumberAt(chunk_of_, 0);
  chunk_of_.reset();
  return Of(chunk, id);
}

}  // namespace marcsift::store
