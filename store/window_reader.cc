#include "store/window_reader.h"

#include <algorithm>
#include <string>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "store/remote.h"

namespace marcsift::store {
namespace {

// Visits the rows of a statement of (chunk, lowest tag, highest tag) whose first column is one of the tags.
template <typename Visit>
void ForEachRunOf(SQLite::Statement& row, ChunkId chunk, const marc::TagSet& tags, Visit visit) {
  std::string lowest = "~~~";
  std::string highest;
  for (const marc::TagSet::Item& item : tags.items()) {
    lowest = std::min(lowest, ReplaceAll(item.first.text(), "X", " "));
    highest = std::max(highest, ReplaceAll(item.last.text(), "X", "~"));
  }
  for (Rebind(row, chunk, lowest, highest); row.executeStep();) {
    if (const marc::Tag tag = Undamaged(marc::Tag::Parse(TextAt(row, 0))); tags.Contains(tag)) visit(tag);
  }
}

}  // namespace

std::vector<StoredChunk> StoredChunks(const Database& db) {
  std::vector<StoredChunk> chunks;
  SQLite::Statement row(db,
                        "SELECT id, batch_id, first_record, last_record, has_former FROM chunks ORDER BY id");
  while (row.executeStep())
    chunks.push_back(
        {NumberAt(row, 0), NumberAt(row, 1), NumberAt(row, 2), NumberAt(row, 3), NumberAt(row, 4) != 0});
  return chunks;
}

std::vector<FieldRun> WindowReader::FieldRuns(ChunkId chunk, const marc::TagSet& tags) {
  if (!field_runs_)
    field_runs_.emplace(db_, "SELECT tag, id, marks FROM field_runs WHERE chunk = ? AND tag BETWEEN ? AND ?");
  std::vector<FieldRun> runs;
  SQLite::Statement& row = *field_runs_;
  ForEachRunOf(row, chunk, tags, [&](marc::Tag tag) {
    runs.push_back({tag, NumberAt(row, 1), static_cast<Marks>(NumberAt(row, 2))});
  });
  return runs;
}

std::vector<SubfieldRun> WindowReader::SubfieldRuns(ChunkId chunk, const marc::TagSet& tags,
                                                    std::u32string_view codes) {
  if (!subfield_runs_) {
    subfield_runs_.emplace(db_,
                           "SELECT tag, code, id FROM subfield_runs WHERE chunk = ? AND tag BETWEEN ? AND ?");
  }
  std::vector<SubfieldRun> runs;
  SQLite::Statement& row = *subfield_runs_;
  ForEachRunOf(row, chunk, tags, [&](marc::Tag tag) {
    std::string_view text = TextAt(row, 1);
    if (text.empty()) FailAsDamaged();
    const marc::SubfieldCode code = ConsumeCharacter(text);
    if (codes.empty() || codes.find(code) != std::u32string_view::npos)
      runs.push_back({tag, code, NumberAt(row, 2)});
  });
  return runs;
}

std::int64_t WindowReader::CountFields(const FieldRun& run) {
  RangeReader& reader = Seek(fields_, kFieldRows, run.id);
  std::int64_t count = 0;
  for (auto rows = reader.Next(); !rows.empty(); rows = reader.Next()) count += std::ssize(rows);
  return count;
}

bool WindowReader::HasIndexOf(marc::Material material) const {
  return material != marc::Material::kBook &&
         db_.Number("SELECT 1 FROM sqlite_schema WHERE name = 'records_by_material'") != 0;
}

std::vector<RecordId> WindowReader::RecordsOf(marc::Material material) {
  if (!of_material_) {
    of_material_.emplace(db_,
                         "SELECT id FROM records INDEXED BY records_by_material "
                         "WHERE material <> 'book' AND material = ? AND id BETWEEN ? AND ?");
  }
  std::vector<RecordId> ids;
  for (Rebind(*of_material_, std::string(marc::Name(material)), first_, last_);
       of_material_->executeStep();) {
    const RecordId id = ids.emplace_back(NumberAt(*of_material_, 0));
    if (id < first_ || id > last_) FailAsDamaged();
  }
  return ids;
}

void WindowReader::ForEachRemoteRecord(const std::function<void(const StoredRecord&)>& visit) const {
  db_.remote->remote().ForEachRecord(first_, last_, visit);
}

void WindowReader::ForEachRemoteFinding(ChunkId chunk,
                                        const std::function<void(const StoredFinding&)>& visit) const {
  const auto narrow = [](std::size_t number) { return static_cast<std::uint32_t>(number); };
  for (RecordId id = first_; id <= last_; ++id) {
    const RemoteReader::FindingsByChunk& all = db_.remote->FindingsOf(id);
    if (!all.contains(chunk)) continue;
    std::uint32_t number = 0;
    for (const marc::Finding& finding : all.at(chunk)) {
      const marc::Place& place = finding.place;
      visit({id, ++number, narrow(place.field_no), narrow(place.subfield_no), finding.waived,
             place.tag.text(), place.part, finding.rule, finding.severity, finding.message});
    }
  }
}

RangeReader& WindowReader::Seek(std::unique_ptr<RangeReader>& reader, RangedTable table, std::int64_t group) {
  if (!reader) reader = ReadByPages(db_, table);
  if (!reader) reader = ReadByStatement(db_, table);
  reader->Seek(group, first_, last_);
  return *reader;
}

}  // namespace marcsift::store
