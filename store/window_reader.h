#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "marc/finding.h"
#include "marc/kind.h"
#include "marc/tag_set.h"
#include "store/marks.h"
#include "store/range_reader.h"
#include "store/record_fetcher.h"

namespace marcsift::store {

struct StoredChunk {
  ChunkId id = 0;
  BatchId batch = 0;
  RecordId first = 0;
  RecordId last = 0;
  bool has_former = false;
};
// In the order of their ids.
std::vector<StoredChunk> StoredChunks(const Database& db);

// The fields of one tag in one chunk, and the subfields of one tag and code.
struct FieldRun {
  marc::Tag tag;
  std::int64_t id = 0;
  Marks marks = 0;
};
struct SubfieldRun {
  marc::Tag tag;
  marc::SubfieldCode code = 0;
  std::int64_t id = 0;
};

// In these rows, a text that the store does not have is a view with null data. schema.sql has their meanings.
struct StoredRecord {
  RecordId record_id;
  BatchId batch;
  std::string_view control_number;
  std::string_view leader;
  std::string_view kind;
  std::string_view material;
  marc::Flags flags;
  ChunkId chunk;
  PackSlot where;
};
struct StoredField {
  RecordId record_id;
  std::uint32_t field_no;
  std::uint8_t flags;
  Marks marks;
  std::string_view codes;
  std::string_view ind1;
  std::string_view ind2;
  std::string_view sources;
  std::string_view value;
};
struct StoredSubfield {
  RecordId record_id;
  std::uint32_t field_no;
  std::uint32_t subfield_no;
  std::uint8_t flags;
  std::string_view value;
};
struct StoredFinding {
  RecordId record_id;
  std::uint32_t finding_no;
  std::uint32_t field_no;
  std::uint32_t subfield_no;
  bool waived;
  std::string_view tag;
  std::string_view part;
  std::string_view rule;
  marc::Severity severity;
  std::string_view message;
};

// Reads the stored rows of the records whose ids are in a range, in the order of their ids. A chunk's rows
// include those of versions that are no longer current, so the caller compares it with the record's chunk.
//
// A row's texts last as long as the visit, which must not read the same table. A row that cannot be right
// throws as damage. A catalog on a server has no runs. The store must not change while the reader lives. One
// thread at a time.
class WindowReader {
 public:
  explicit WindowReader(const Database& db) : db_(db) {}

  // The range includes both ends.
  void MoveTo(RecordId first, RecordId last) {
    first_ = first;
    last_ = last;
  }

  std::vector<FieldRun> FieldRuns(ChunkId chunk, const marc::TagSet& tags);
  // No codes means every code.
  std::vector<SubfieldRun> SubfieldRuns(ChunkId chunk, const marc::TagSet& tags, std::u32string_view codes);

  // How many rows ForEachField would give. None is decoded.
  std::int64_t CountFields(const FieldRun& run);

  // Whether RecordsOf knows this material's records.
  bool HasIndexOf(marc::Material material) const;
  std::vector<RecordId> RecordsOf(marc::Material material);

  template <typename Visit>
  void ForEachRecord(Visit visit) {
    if (db_.remote) return ForEachRemoteRecord(visit);
    ForEachRow(records_, {"records"}, 0, [&](RecordId id, ColumnReader& in) {
      visit(StoredRecord{id,
                         in.Number(),
                         in.Text(),
                         in.Text(),
                         in.Text(),
                         in.Text(),
                         Small<marc::Flags>(in),
                         in.Number(),
                         {in.Number(), in.Number()}});
    });
  }
  template <typename Visit>
  void ForEachField(const FieldRun& run, Visit visit) {
    ForEachRow(fields_, kFieldRows, run.id, [&](RecordId id, ColumnReader& in) {
      visit(StoredField{id, Small(in), Small<std::uint8_t>(in), Small<Marks>(in), in.Text(), in.Text(),
                        in.Text(), in.Text(), in.Text()});
    });
  }
  template <typename Visit>
  void ForEachSubfield(const SubfieldRun& run, Visit visit) {
    ForEachRow(subfields_, {"subfield_rows", "run"}, run.id, [&](RecordId id, ColumnReader& in) {
      visit(StoredSubfield{id, Small(in), Small(in), Small<std::uint8_t>(in), in.Text()});
    });
  }
  template <typename Visit>
  void ForEachFinding(ChunkId chunk, Visit visit) {
    if (db_.remote) return ForEachRemoteFinding(chunk, visit);
    ForEachRow(findings_, {"finding_rows", "chunk"}, chunk, [&](RecordId id, ColumnReader& in) {
      visit(StoredFinding{id, Small(in), Small(in), Small(in), in.Number() != 0, in.Text(), in.Text(),
                          in.Text(), Undamaged(marc::ParseSeverity(in.Text())), in.Text()});
    });
  }

 private:
  static constexpr RangedTable kFieldRows{"field_rows", "run"};

  template <typename Number = std::uint32_t>
  [[gnu::always_inline]] static Number Small(ColumnReader& in) {
    return static_cast<Number>(in.Number());
  }

  void ForEachRemoteRecord(const std::function<void(const StoredRecord&)>& visit) const;
  void ForEachRemoteFinding(ChunkId chunk, const std::function<void(const StoredFinding&)>& visit) const;
  RangeReader& Seek(std::unique_ptr<RangeReader>& reader, RangedTable table, std::int64_t group);

  template <typename Visit>
  void ForEachRow(std::unique_ptr<RangeReader>& kept, RangedTable table, std::int64_t group, Visit visit) {
    RangeReader& reader = Seek(kept, table, group);
    const RecordId last = last_;
    RecordId least = first_;
    for (auto rows = reader.Next(); !rows.empty(); rows = reader.Next()) {
      for (const StoredRow& row : rows) {
        ColumnReader columns(row);
        const bool is_of_group = columns.Number() == group || table.group.empty();
        const RecordId id = table.group.empty() ? row.rowid : columns.Number();
        if (!is_of_group || id < least || id > last) FailAsDamaged();
        least = id;
        visit(id, columns);
      }
    }
  }

  const Database& db_;
  RecordId first_ = 1;
  RecordId last_ = 0;
  // Each is made when it is first needed.
  std::optional<SQLite::Statement> field_runs_;
  std::optional<SQLite::Statement> subfield_runs_;
  std::optional<SQLite::Statement> of_material_;
  std::unique_ptr<RangeReader> records_;
  std::unique_ptr<RangeReader> fields_;
  std::unique_ptr<RangeReader> subfields_;
  std::unique_ptr<RangeReader> findings_;
};

}  // namespace marcsift::store
