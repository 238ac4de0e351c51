// The server checks its own checksums as it reads, so all rows are read. Those that are made from the whole
// records are also made again, and compared there.
#include <fmt/format.h>

#include <numeric>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "cluster/shredder.h"
#include "cluster/writes.h"

namespace marcsift::cluster {
namespace {

// A NULL would make the whole digest NULL.
std::string DigestOfRow(Table table) {
  std::vector<std::string> cells;
  for (const Column& column : ColumnsOf(table)) {
    cells.push_back(ParseType(column.type).is_nullable
                        ? fmt::format("isNull({0}), ifNull({0}, '')", column.name)
                        : std::string(column.name));
  }
  return fmt::format("sipHash64({})", Join(cells, ", "));
}

void CheckCounts(const State& state, store::Verdict& verdict) {
  for (const Table table : kLoadedTables) {
    const std::string test =
        fmt::format("{} AND NOT ignore({})", state.schema().IsKept(table), DigestOfRow(table));
    for (const auto& [place, rows] : state.Count(table, test)) {
      if (rows == state.held().at(place)) continue;
      verdict.damage.push_back({fmt::format("{} has {} of `{}` where it should have {}",
                                            state.shards()[static_cast<std::size_t>(place.first - 1)].Label(),
                                            Counted(rows, "row"), Name(table), state.held().at(place))});
    }
  }
}

void AddUnlike(const State& state, std::span<const store::RecordId> ids, Table table, Block expected,
               std::map<store::RecordId, std::optional<std::string>>& unlike) {
  Request request{.tables = {{"expected", std::make_shared<Block>(std::move(expected))}}};
  request.sql = fmt::format(
      "SELECT record_id FROM (SELECT record_id, {0} AS digest, 1 AS side FROM expected UNION ALL "
      "SELECT record_id, {0}, -1 FROM {1} WHERE {2} AND {3}) GROUP BY record_id, digest HAVING sum(side) != "
      "0",
      DigestOfRow(table), state.schema().Of(table, Reach::kAllShards), IsAmongIds(ids, request),
      state.schema().IsKept(table));
  state.ForEach(request, [&unlike](Values row) { unlike.try_emplace(row[0].number); });
}

}  // namespace

store::Verdict VerifyCatalog(const Reads& catalog, store::RecordId end) {
  constexpr store::RecordId kVerifiedAtOnce = 16'384;
  const State& state = catalog.state();
  store::Verdict verdict{.has_checksums = true};
  CheckCounts(state, verdict);
  std::map<store::RecordId, std::optional<std::string>> unlike;
  std::vector<store::RecordId> ids(kVerifiedAtOnce);
  for (store::RecordId first = 1; first < end; first += kVerifiedAtOnce) {
    std::iota(ids.begin(), ids.end(), first);
    std::vector<JudgedVersion> versions;
    marc::Decoded decoded;
    for (store::RemoteVersion& version : catalog.VersionsOf(ids)) {
      verdict.records += version.version.retired_by == 0 ? 1 : 0;
      try {
        store::Unpack(version.packed, decoded);
        versions.push_back({std::move(version)});
      } catch (const SQLite::Exception&) {
        continue;  // Its rows then have no equals.
      }
    }
    Shreds shreds = Shred(versions);
    AddUnlike(state, ids, Table::kRecords, std::move(shreds.records), unlike);
    AddUnlike(state, ids, Table::kFields, std::move(shreds.fields), unlike);
    if (unlike.lower_bound(first) == unlike.end()) continue;
    catalog.ForEachRecord(first, ids.back(), [&unlike](const store::StoredRecord& record) {
      if (unlike.contains(record.record_id) && !record.control_number.empty())
        unlike[record.record_id] = RepairUtf8(record.control_number);
    });
  }
  std::map<std::size_t, std::vector<store::NamedRecord>> by_shard;
  for (const auto& [id, number] : unlike)
    by_shard[ShardOf(id, state.shards().size())].push_back({id, number});
  for (auto& [shard, records] : by_shard)
    verdict.damage.push_back(
        {state.shards()[shard].Label() + " has rows that differ from their whole records",
         std::move(records)});
  return verdict;
}

}  // namespace marcsift::cluster
