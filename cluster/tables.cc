#include "cluster/tables.h"

#include <fmt/format.h>

#include "base/text/strings.h"

namespace marcsift::cluster {
namespace {

constexpr Column kIdColumn{"record_id", "UInt32", true};
constexpr Column kLoadColumn{"load", "UInt64"};
constexpr Column kWriterColumn{"writer", "UInt64"};
constexpr Column kKindColumn{
    "kind",
    "Enum8('bibliographic' = 0, 'authority' = 1, 'holdings' = 2, 'classification' = 3, 'community' = 4)"};

// `packed` and `arrival` are the items of store/pack.h. An empty `material` or `title` stands for none.
constexpr Column kRecordColumns[] = {kIdColumn,
                                     kLoadColumn,
                                     {"batch", "UInt32"},
                                     kKindColumn,
                                     {"material", "String"},
                                     {"control_number", "Nullable(String)"},
                                     {"leader", "String"},
                                     {"title", "String"},
                                     {"packed", "String"},
                                     {"arrival", "String"}};
// A control field has a `value` and no indicators. `keys` has the normal forms of the field's identifiers,
// and `links` the forms by which its $w find records.
constexpr Column kFieldColumns[] = {{"tag", "FixedString(3)"},
                                    kIdColumn,
                                    kLoadColumn,
                                    {"field_no", "UInt32"},
                                    kKindColumn,
                                    {"marks", "UInt8"},
                                    {"ind1", "String"},
                                    {"ind2", "String"},
                                    {"source", "String"},
                                    {"value", "String"},
                                    {"codes", "Array(FixedString(4))"},
                                    {"texts", "Array(String)"},
                                    {"keys", "String"},
                                    {"links", "String"}};
constexpr Column kFindingColumns[] = {kIdColumn,
                                      kLoadColumn,
                                      kWriterColumn,
                                      {"finding_no", "UInt32"},
                                      {"field_no", "UInt32"},
                                      {"subfield_no", "UInt32"},
                                      {"waived", "UInt8"},
                                      {"tag", "String"},
                                      {"part", "String"},
                                      {"rule", "String"},
                                      {"severity", "Enum8('notice' = 1, 'warning' = 2, 'error' = 4)"},
                                      {"message", "String"}};
constexpr Column kRetiredColumns[] = {kIdColumn, kLoadColumn, kWriterColumn};
constexpr Column kDeliveryColumns[] = {
    kIdColumn, kLoadColumn, {"batch", "UInt32"}, {"is_identical", "UInt8"}};
constexpr Column kSetAsideColumns[] = {
    kLoadColumn,         {"place", "UInt64"},     {"batch", "UInt32"},
    {"file", "String"},  {"record_no", "UInt64"}, {"byte_offset", "UInt64"},
    {"cause", "String"}, {"bytes", "String"}};
constexpr Column kLiveColumns[] = {{"state", "UInt64"},      kLoadColumn,
                                   {"batch", "UInt32"},      {"judge", "UInt64"},
                                   {"is_final", "UInt8"},    {"first_record", "UInt32"},
                                   {"last_record", "UInt32"}};
constexpr Column kFactColumns[] = {
    {"state", "UInt64"}, {"place", "UInt64"}, {"name", "String"}, {"cells", "Array(String)"}};
constexpr Column kFoldColumns[] = {{"given", "String"}, {"value", "String"}};

struct Definition {
  std::string_view name;
  std::span<const Column> columns;
  std::string_view order;
  std::string_view writer = "load";
  int granule = 8192;  // The fewest rows that can be read at once.
};
// These are in the order of Table.
constexpr Definition kDefinitions[] = {
    {"records", kRecordColumns, "record_id, load", "load", 512},
    {"fields", kFieldColumns, "tag, record_id, load, field_no"},
    {"findings", kFindingColumns, "record_id, load, writer, finding_no", "writer"},
    {"retired", kRetiredColumns, "record_id, load", "writer"},
    {"deliveries", kDeliveryColumns, "record_id, load"},
    {"set_aside", kSetAsideColumns, "load, place"},
    {"live", kLiveColumns, "state, load", "state"},
    {"facts", kFactColumns, "state, place", "state"},
    {"folds", kFoldColumns, "given", ""}};

const Definition& DefinitionOf(Table table) { return kDefinitions[static_cast<std::size_t>(table)]; }

// A commit counts on its rows being on disk, and on a repeated insert being passed over.
constexpr std::string_view kTableSettings =
    "fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1, "
    "non_replicated_deduplication_window = 1000";

}  // namespace

std::string_view Name(Table table) { return DefinitionOf(table).name; }
std::span<const Column> ColumnsOf(Table table) { return DefinitionOf(table).columns; }
std::string_view WriterColumn(Table table) { return DefinitionOf(table).writer; }

// Neighbours stay together, so that a load sends few and large blocks. A small catalog is spread all the
// same.
std::size_t ShardOf(store::RecordId id, std::size_t shards) {
  constexpr store::RecordId kStripe = 8192;
  return static_cast<std::size_t>(id < kStripe ? id : id / kStripe) % shards;
}

std::vector<std::string> Schema::Definitions() const {
  std::vector<std::string> statements = {
      fmt::format("CREATE DATABASE IF NOT EXISTS `{}` ENGINE = Atomic", database)};
  const auto add_twin = [&](std::string_view owner, std::string_view table) {
    if (cluster.empty()) return;
    statements.push_back(fmt::format(
        "CREATE TABLE IF NOT EXISTS {0} AS `{1}`.{2} ENGINE = Distributed('{3}', '{1}', '{2}') COMMENT '{3}'",
        Named(table, Reach::kAllShards), owner, table, cluster));
  };
  for (const Definition& table : kDefinitions) {
    std::vector<std::string> parts;
    for (const Column& column : table.columns) {
      parts.push_back(
          fmt::format("{} {} CODEC({}ZSTD(1))", column.name, column.type, column.ascends ? "Delta, " : ""));
    }
    if (!table.writer.empty()) parts.push_back(fmt::format("INDEX by_writer {} TYPE minmax", table.writer));
    statements.push_back(
        fmt::format("CREATE TABLE IF NOT EXISTS {} ({}) ENGINE = {}MergeTree ORDER BY ({}) SETTINGS "
                    "index_granularity = {}, {}",
                    Named(table.name), Join(parts, ", "), table.writer.empty() ? "Replacing" : "",
                    table.order, table.granule, kTableSettings));
    add_twin(database, table.name);
  }
  for (const char* table : {"one", "tables"}) add_twin("system", table);
  return statements;
}

std::string Schema::Named(std::string_view table, Reach reach) const {
  return fmt::format("`{}`.{}{}", database, reach == Reach::kAllShards && !cluster.empty() ? "all_" : "",
                     table);
}

std::string Schema::System(std::string_view table) const {
  return cluster.empty() ? fmt::format("system.{}", table) : Named(table, Reach::kAllShards);
}

// A join whose left side is distributed runs on each shard.
std::string Schema::OnEachShard(const std::string& select) const {
  return fmt::format("{} AS shard CROSS JOIN (\n{}) AS own", System("one"), select);
}

std::string Schema::Loads(std::string_view columns, std::string_view test) const {
  return fmt::format("(SELECT {} FROM {} WHERE state = {}{}{})", columns, Of(Table::kLive), state,
                     test.empty() ? "" : " AND ", test);
}

std::string Schema::IsCurrent(Table table, std::string_view row) const {
  const std::string is_live = table == Table::kFindings
                                  ? fmt::format("({0}load, {0}writer) IN {1}", row, Loads("load, judge"))
                                  : fmt::format("{}load IN {}", row, Loads());
  return fmt::format(
      "{0} AND ({1}record_id, {1}load) NOT IN (SELECT record_id, load FROM {2} WHERE writer IN {3})", is_live,
      row, Of(Table::kRetired), Loads());
}

std::string Schema::IsKept(Table table) const {
  if (table == Table::kSetAside) return "load IN " + Loads();
  if (table == Table::kRetired || table == Table::kDeliveries)
    return fmt::format("{} IN {}", WriterColumn(table), Loads("load", "NOT is_final"));
  return fmt::format(
      "{} AND (record_id, load) NOT IN (SELECT record_id, load FROM {} WHERE writer IN {})",
      table == Table::kFindings ? "(load, writer) IN " + Loads("load, judge") : "load IN " + Loads(),
      Of(Table::kRetired), Loads("load", "is_final"));
}

// Tags are letters and digits only, so they are safe to write out.
std::string HasTag(const std::string& column, const marc::TagSet& tags) {
  if (tags.IsEvery()) return "1";
  std::vector<std::string> terms;
  for (const marc::TagSet::Item& item : tags.items()) {
    const std::string_view first = item.first.text();
    if (item.IsRange()) {
      terms.push_back(fmt::format("({0} BETWEEN '{1}' AND '{2}' AND match({0}, '^[0-9]{{3}}'))", column,
                                  first, item.last.text()));
    } else if (!item.IsPattern()) {
      terms.push_back(fmt::format("{} = '{}'", column, first));
    } else if (TrimEnd(first, "X").size() == first.find('X')) {
      terms.push_back(fmt::format("{} BETWEEN '{}' AND '{}'", column, ReplaceAll(first, "X", " "),
                                  ReplaceAll(first, "X", "~")));
    } else {
      terms.push_back(fmt::format("match({}, '^{}')", column, ReplaceAll(first, "X", ".")));
    }
  }
  return terms.empty() ? "0" : '(' + Join(terms, " OR ") + ')';
}

}  // namespace marcsift::cluster
