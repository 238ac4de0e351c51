#include "store/values.h"

#include <string>

#include "base/text/utf8.h"
#include "store/damaged.h"
#include "store/record_fetcher.h"
#include "store/remote.h"

namespace marcsift::store {
namespace {

SQLite::Statement Select(const Database& db, std::optional<marc::Tag> tag, marc::SubfieldCode code) {
  if (!tag) {
    // The order of this join is fixed, since no index leads from a code alone to its runs.
    return db.Prepare(
        "SELECT record_id, field_no, value FROM subfield_runs g CROSS JOIN subfield_rows s ON s.run = g.id "
        "CROSS JOIN records r ON r.id = s.record_id AND r.chunk = g.chunk WHERE code = ?",
        ToUtf8(code));
  }
  const std::string name(tag->text());
  if (code == 0) return db.Prepare("SELECT record_id, field_no, value FROM fields WHERE tag = ?", name);
  return db.Prepare("SELECT record_id, field_no, value FROM subfields WHERE tag = ? AND code = ?", name,
                    ToUtf8(code));
}

}  // namespace

void ForEachValue(const Database& db, std::optional<marc::Tag> tag, marc::SubfieldCode code,
                  const ValueVisitor& visit) {
  if (db.remote) return db.remote->remote().ForEachValue(tag, code, visit);
  RecordFetcher fetcher(db);
  for (SQLite::Statement row = Select(db, tag, code); row.executeStep();) {
    const RecordId id = NumberAt(row, 0);
    const auto field_no = static_cast<std::size_t>(NumberAt(row, 1));
    if (!row.getColumn(2).isNull()) {
      visit(id, field_no, TextAt(row, 2));
      continue;
    }
    const marc::Record* record = fetcher.Normalized(id);
    if (record == nullptr || field_no - 1 >= record->fields().size()) FailAsDamaged();
    visit(id, field_no, record->fields()[field_no - 1].Text());
  }
}

void ForEachControlNumber(const Database& db, RecordId end,
                          const std::function<void(std::string_view)>& visit) {
  if (db.remote) {
    return db.remote->remote().ForEachRecord(
        1, end - 1, [&](const StoredRecord& record) { visit(record.control_number); });
  }
  for (SQLite::Statement row = db.Prepare("SELECT control_number FROM records WHERE id < ?", end);
       row.executeStep();)
    visit(TextAt(row, 0));
}

BatchId BatchOf(const Database& db, RecordId id) {
  if (!db.remote) return db.Number("SELECT batch_id FROM records WHERE id = ?", id);
  const std::shared_ptr<const RemoteVersion> current = db.remote->Current(id);
  return current ? current->version.batch : 0;
}

bool HasTag(const Database& db, marc::Tag tag) {
  if (db.remote) return !db.remote->remote().TagsAmong(marc::TagSet(tag)).empty();
  return db.Number("SELECT 1 FROM field_runs WHERE tag = ? LIMIT 1", std::string(tag.text())) != 0;
}

std::vector<std::string> TagsIn(const Database& db) {
  if (db.remote) return db.remote->remote().TagsAmong(marc::TagSet::Every());
  std::vector<std::string> tags;
  for (SQLite::Statement row = db.Prepare("SELECT DISTINCT tag FROM field_runs"); row.executeStep();)
    tags.emplace_back(TextAt(row, 0));
  return tags;
}

}  // namespace marcsift::store
