#include "cluster/reads.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/utf8.h"
#include "store/batches.h"

namespace marcsift::cluster {

using store::RecordId;

std::string IsAmongIds(std::span<const RecordId> ids, Request& request, std::string_view row) {
  static constexpr Column kIdColumns[] = {{"id", "UInt32"}};
  if (ids.empty()) return "0";
  if (std::ranges::adjacent_find(ids, [](RecordId a, RecordId b) { return b != a + 1; }) == ids.end())
    return fmt::format("{}record_id BETWEEN {} AND {}", row, ids.front(), ids.back());
  if (!request.tables.contains("ids")) {
    const auto table = std::make_shared<Block>(kIdColumns);
    for (const RecordId id : ids) table->Add(id);
    request.tables["ids"] = table;
  }
  return fmt::format("{}record_id IN ids", row);
}

void Reads::Describe(store::Database& db) const {
  for (const Fact& fact : state_.facts()) {
    if (fact.name == "batches" || fact.name == "batch_files" || fact.name == "settings")
      store::InsertTextRow(db, fact.name, {fact.cells.begin(), fact.cells.end()});
  }
  for (const Load& load : state_.loads()) {
    db.Run("INSERT INTO chunks (id, batch_id, first_record, last_record) VALUES (?, ?, ?, ?)", load.key,
           load.batch, load.first, load.last);
  }
}

std::string Reads::KeptVersions(const std::string& test) const {
  const Schema& schema = state_.schema();
  return fmt::format(
      "{} AS r LEFT JOIN (SELECT record_id AS former_id, load AS former_load, retired_by FROM {} AS x "
      "JOIN {} AS w ON x.writer = w.live_load WHERE {}) AS former ON record_id = former_id AND load = "
      "former_load "
      "WHERE {} AND {}",
      schema.Of(Table::kRecords, Reach::kAllShards), schema.Of(Table::kRetired),
      schema.Loads("load AS live_load, batch AS retired_by"), test, test, schema.IsKept(Table::kRecords));
}

void Reads::MirrorHistory(store::Database& db, store::BatchId batch) const {
  const Schema& schema = state_.schema();
  const std::string loads = schema.Loads("load", fmt::format("batch = {}", batch));
  SQLite::Statement current(db, "INSERT INTO records VALUES (?1, ?2, ?3, '', '', NULL, 0, ?4, ?4, ?1)");
  SQLite::Statement former(db,
                           "INSERT INTO former_records VALUES (?1, ?2, ?3, '', '', NULL, 0, ?4, ?4, ?1, ?5)");
  const std::string test = fmt::format(
      "(load IN {0} OR (record_id, load) IN (SELECT record_id, load FROM {1} WHERE writer IN {0}))", loads,
      schema.Of(Table::kRetired));
  state_.ForEach({"SELECT record_id, batch, control_number, load, retired_by FROM " + KeptVersions(test)},
                 [&](Values row) {
                   SQLite::Statement& insert = row[4].number == 0 ? current : former;
                   store::Rebind(insert, row[0].number, row[1].number, std::string(row[2].text),
                                 row[3].number);
                   if (row[4].number != 0) insert.bind(5, row[4].number);
                   insert.exec();
                 });
  SQLite::Statement delivery(db, "INSERT INTO deliveries VALUES (?, ?, ?)");
  state_.ForEach(
      {fmt::format("SELECT batch, record_id, is_identical FROM {} WHERE batch > {} AND {} AND record_id IN "
                   "(SELECT record_id FROM {} WHERE load IN {})",
                   schema.Of(Table::kDeliveries, Reach::kAllShards), batch, schema.IsKept(Table::kDeliveries),
                   schema.Of(Table::kRecords), loads)},
      [&](Values row) { store::Rebind(delivery, row[0].number, row[1].number, row[2].number).exec(); });
}

void Reads::MirrorSetAside(store::Database& db) const {
  SQLite::Statement insert(db, "INSERT INTO set_aside VALUES (?, ?, ?, ?, ?, zeroblob(?))");
  state_.ForEach(
      {fmt::format("SELECT batch, file, record_no, byte_offset, cause, length(bytes) FROM {} WHERE {} "
                   "ORDER BY load, place",
                   state_.schema().Of(Table::kSetAside, Reach::kAllShards),
                   state_.schema().IsKept(Table::kSetAside))},
      [&](Values row) {
        store::Rebind(insert, row[0].number, std::string(row[1].text), row[2].number, row[3].number,
                      std::string(row[4].text), row[5].number)
            .exec();
      });
}

std::vector<store::RemoteVersion> Reads::VersionsOf(std::span<const RecordId> ids) const {
  std::vector<store::RemoteVersion> versions;
  if (state_.loads().empty()) return versions;
  Request request;
  request.sql = "SELECT record_id, batch, retired_by, load, packed, arrival FROM " +
                KeptVersions(IsAmongIds(ids, request));
  state_.ForEach(request, [&versions](Values row) {
    versions.push_back({row[0].number,
                        {row[1].number, row[2].number, row[3].number, {row[3].number, row[0].number}},
                        std::string(row[4].text),
                        std::string(row[5].text)});
  });
  return versions;
}

void Reads::ForEachFinding(std::span<const RecordId> ids, const FindingVisitor& visit) const {
  if (state_.loads().empty()) return;
  Request request;
  request.sql = fmt::format(
      "SELECT load, record_id, rule, severity, tag, field_no, subfield_no, part, message, waived FROM {} "
      "WHERE {} AND {} ORDER BY record_id, load, finding_no",
      state_.schema().Of(Table::kFindings, Reach::kAllShards), IsAmongIds(ids, request),
      state_.schema().IsKept(Table::kFindings));
  state_.ForEach(request, [&visit](Values row) {
    marc::Finding finding(
        {row[2].text, static_cast<marc::Severity>(row[3].number)},
        {marc::Tag::Parse(row[4].text).value_or(marc::Tag()), static_cast<std::size_t>(row[5].number),
         static_cast<std::size_t>(row[6].number), std::string(row[7].text)},
        std::string(row[8].text));
    finding.waived = row[9].number != 0;
    visit(row[0].number, row[1].number, std::move(finding));
  });
}

void Reads::ForEachRecord(RecordId first, RecordId last,
                          const std::function<void(const store::StoredRecord&)>& visit) const {
  constexpr RecordId kAtOnce = RecordId{1} << 19U;
  const Schema& schema = state_.schema();
  for (; first <= last && !state_.loads().empty(); first += kAtOnce) {
    state_.ForEach(
        {fmt::format(
            "SELECT record_id, batch, control_number, leader, toString(kind), material, flags, load "
            "FROM {0} AS r LEFT JOIN (SELECT record_id AS flagged, groupBitOr(toUInt8(severity)) AS flags "
            "FROM {1} WHERE {2} AND NOT waived AND {3} GROUP BY record_id) AS n ON record_id = flagged "
            "WHERE {2} AND {4} ORDER BY record_id",
            schema.Of(Table::kRecords, Reach::kAllShards), schema.Of(Table::kFindings),
            fmt::format("record_id BETWEEN {} AND {}", first, std::min(last, first + kAtOnce - 1)),
            schema.IsCurrent(Table::kFindings), schema.IsCurrent(Table::kRecords))},
        [&visit](Values row) {
          visit({row[0].number,
                 row[1].number,
                 row[2].text,
                 row[3].text,
                 row[4].text,
                 row[5].text,
                 static_cast<marc::Flags>(row[6].number),
                 row[7].number,
                 {row[7].number, row[0].number}});
        });
  }
}

void Reads::ForEachValue(std::optional<marc::Tag> tag, marc::SubfieldCode code,
                         const store::ValueVisitor& visit) const {
  if (state_.loads().empty()) return;
  const std::string values = code == 0 ? "concat(value, arrayStringConcat(texts, ' '))"
                                       : "arrayJoin(arrayFilter((t, c) -> c = {code:String}, texts, codes))";
  state_.ForEach(
      {fmt::format("SELECT record_id, field_no, {} FROM {} WHERE {} AND {}", values,
                   state_.schema().Of(Table::kFields, Reach::kAllShards),
                   HasTag("tag", tag ? marc::TagSet(*tag) : marc::TagSet::Every()),
                   state_.schema().IsCurrent(Table::kFields)),
       {{"code", code == 0 ? "" : ToUtf8(code)}}},
      [&visit](Values row) { visit(row[0].number, static_cast<std::size_t>(row[1].number), row[2].text); });
}

std::vector<std::string> Reads::TagsAmong(const marc::TagSet& tags) const {
  std::vector<std::string> found;
  const Schema& schema = state_.schema();
  const std::string own =
      fmt::format("SELECT DISTINCT tag FROM {} WHERE {} AND load IN {}{}", schema.Of(Table::kFields),
                  HasTag("tag", tags), schema.Loads(), tags.Single() ? " LIMIT 1" : "");
  state_.ForEach({fmt::format("SELECT tag FROM {} GROUP BY tag ORDER BY tag", schema.OnEachShard(own))},
                 [&found](Values row) { found.emplace_back(row[0].text); });
  return found;
}

}  // namespace marcsift::cluster
