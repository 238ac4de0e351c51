#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "cluster/block.h"
#include "marc/tag_set.h"
#include "store/database.h"

// The catalog's tables. Every shard has each of them, and a Distributed twin named all_TABLE.
//
//   1. Rows are only added, each under the key of the load that wrote it. A key is never used twice, and keys
//      rise with the catalog's revision.
//   2. `live` lists the loads of each state. Rows of other loads do not count, so a load that failed or was
//      undone needs no cleaning up. `compact` deletes them.
//   3. A version of a record is its id and its load. It is current unless a live load has `retired` it.
//   4. All rows of one record are on one shard, so only links and shared values cross between shards.
//   5. A load's findings are those whose `writer` is its `judge`. Another profile writes only findings.
namespace marcsift::cluster {

// The newest layout that this program reads, and the one that it writes.
inline constexpr std::int64_t kCatalogFormat = 1;

// The revision, above 32 random bits. A state has the key of its commit's first load; 0 is the empty state.
using LoadKey = std::int64_t;

enum class Table : std::uint8_t {
  kRecords,
  kFields,
  kFindings,
  kRetired,
  kDeliveries,
  kSetAside,
  kLive,
  kFacts,  // The small tables of each state, on the first shard.
  kFolds,  // What marc::Fold makes of each character that it changes.
};
// Those whose rows belong to loads.
inline constexpr std::array kLoadedTables = {Table::kRecords, Table::kFields,     Table::kFindings,
                                             Table::kRetired, Table::kDeliveries, Table::kSetAside};

// Between the texts of a field's `keys` or `links`. UTF-8 never has this byte.
inline constexpr char kKeySeparator = '\xFF';
inline constexpr std::string_view kKeySeparatorSql = R"('\xFF')";
// Beside those of store/marks.h: it is the first field of its record with this tag.
inline constexpr std::uint8_t kFirstMark = 4;

std::string_view Name(Table table);
std::span<const Column> ColumnsOf(Table table);
// The column with the key of the load that wrote a row.
std::string_view WriterColumn(Table table);

// Counts from 0.
std::size_t ShardOf(store::RecordId id, std::size_t shards);

enum class Reach : std::uint8_t { kShard, kAllShards };

// Writes the names of a catalog's tables, and the conditions that say which rows count in one state.
struct Schema {
  std::string database;
  std::string cluster;  // Empty for a single server.
  LoadKey state = 0;

  // Each does nothing if it was done before.
  std::vector<std::string> Definitions() const;

  std::string Named(std::string_view table, Reach reach = Reach::kShard) const;
  std::string Of(Table table, Reach reach = Reach::kShard) const { return Named(Name(table), reach); }
  // Of system.tables or system.one, on all shards.
  std::string System(std::string_view table) const;
  // The number of a row's shard, from 1.
  std::string ShardNumber() const { return cluster.empty() ? "toUInt32(1)" : "_shard_num"; }
  // A FROM clause with the rows of a select that each shard runs on its own tables.
  std::string OnEachShard(const std::string& select) const;

  // A subquery of the state's loads, or of those that pass a test.
  std::string Loads(std::string_view columns = "load", std::string_view test = {}) const;
  // `row` is empty, or an alias and a dot. Rows that are kept are current or are history.
  std::string IsCurrent(Table table, std::string_view row = {}) const;
  std::string IsKept(Table table) const;
};

std::string HasTag(const std::string& column, const marc::TagSet& tags);

}  // namespace marcsift::cluster
