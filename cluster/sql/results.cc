// Writes the outermost select of each kind of result.
#include <fmt/format.h>

#include "base/overloaded.h"
#include "base/text/strings.h"
#include "cluster/sql/renderer.h"

namespace marcsift::cluster::sql {

// Repeats the row for each value, and keeps it with NULL if there is none. Returns the value's name.
std::string Renderer::Spread(const At& at, const std::string& array, std::string* place) {
  const std::string pair = Alias("each");
  const auto numbered = [](const std::string& values) {
    return fmt::format("arrayMap((v, i) -> (toNullable(v), i), {0}, arrayEnumerate({0}))", values);
  };
  at.frame->array_joins.push_back(fmt::format(
      "\nLEFT ARRAY JOIN {} AS {}",
      place != nullptr ? text_.Let(array, numbered) : fmt::format("arrayMap(v -> toNullable(v), {})", array),
      pair));
  if (place != nullptr) *place = pair + ".2";
  return place != nullptr ? pair + ".1" : pair;
}

// The groups are worked out first, since they also say which records share a value.
At Renderer::Grouped(const plan::Scan& selection, std::optional<plan::SetId> groups) {
  if (!groups) return Rows(selection, true);
  const std::string table = Compute({{}, "the groups of duplicates", Computation::OfGroups{}}, {},
                                    SharedRows(*groups, "groupUniqArray({})"));
  const std::size_t needs = needs_;
  grouped_[*groups] = {"SELECT record_id FROM " + table, needs};
  At at = Rows(selection, true);
  groups_ = Row{{}, Joined(at, "groups", [&] { return Source{Alias("group"), table, false, {}, needs}; })};
  return at;
}

std::string Renderer::Result(const plan::RowList& list) {
  const At at = Grouped(list.selection, list.groups);
  std::vector<std::string> places = {at.RecordId()};
  if (at.row) places.push_back((*at.row)["field_no"]);
  if (list.each) {
    const Term array = Array(*list.each, at);
    each_ = {Spread(at, array.sql, &places.emplace_back()), array.type, true};
  }
  std::vector<std::string> columns;
  columns.reserve(list.columns.size());
  for (const plan::NamedScalar& column : list.columns) columns.push_back(Scalar(column.value, at).sql);
  statement_.shown = columns.size();
  for (const plan::Ordering& ordering : list.order) OrderBy(ordering.key, ordering.descending, at, columns);
  for (std::size_t i = 0; i < places.size() && !list.order.empty(); ++i) {
    statement_.order.push_back({columns.size()});
    columns.push_back(places[i]);
  }
  // Columns that are alike still need names of their own.
  for (std::string& column : columns) column += " AS " + Alias("column");
  return Select(*at.frame, Reach::kAllShards, Join(columns, ",\n  ")) +
         (list.order.empty() ? "\nORDER BY " + Join(places, ", ") : "");
}

std::string Renderer::Result(const plan::Tally& tally) {
  if (!tally.selection) {
    const auto [at, array] = AllOf(tally.keys.front().values, true);
    OrderGroups(tally, {array.type});
    if (tally.counts_fields) {
      return Select(*at.frame, Reach::kAllShards,
                    fmt::format("arrayJoin(arrayDistinct({})) AS key, count()", array.sql)) +
             "\nGROUP BY key";
    }
    const std::string own =
        Select(*at.frame, Reach::kShard,
               fmt::format("arrayJoin({}) AS key, uniqExact({}) AS records", array.sql, at.RecordId()));
    return fmt::format("SELECT key, sum(records)\nFROM {}\nGROUP BY key",
                       schema_.OnEachShard(own + "\nGROUP BY key"));
  }
  const At at = Grouped(*tally.selection, tally.groups);
  std::vector<Type> types;
  std::vector<std::string> columns;
  std::vector<std::string> keys;
  for (const plan::TallyKey& key : tally.keys) {
    const plan::Scalar* only = key.values.AsScalar();
    Term value = only != nullptr ? Scalar(*only, at) : Array(key.values, at);
    if (only == nullptr) value.sql = Spread(at, fmt::format("arrayDistinct({})", value.sql));
    types.push_back(value.type);
    columns.push_back(value.sql + " AS " + keys.emplace_back(Alias("key")));
  }
  OrderGroups(tally, types);
  return fmt::format("{}\nGROUP BY {}\nHAVING isNotNull({})",
                     Select(*at.frame, Reach::kAllShards, Join(columns, ",\n  ") + ", count()"),
                     Join(keys, ", "), Join(keys, ") OR isNotNull("));
}

std::string Renderer::Result(const plan::RowCount& count) {
  const Overloaded write{
      [&](const plan::Scan& scan) { return Select(*Rows(scan, true).frame, Reach::kAllShards, "count()"); },
      [&](const plan::RowList& list) {
        const At at = Rows(list.selection, true);
        const std::string rows =
            fmt::format("sum(greatest(1, length({})))", Array(list.each.value(), at).sql);
        return Select(*at.frame, Reach::kAllShards, rows);
      },
      [&](const plan::Tally& tally) { return fmt::format("SELECT count() FROM (\n{})", Result(tally)); }};
  std::string select = std::visit(write, count.rows);
  statement_.order.clear();
  return select;
}

std::string Renderer::Result(const plan::KeyList& keys) {
  const At at = Rows(keys.selection, true);
  return Select(*at.frame, Reach::kAllShards, at.RecordId() + ", " + (at.row ? (*at.row)["field_no"] : "0"));
}

std::string Renderer::Result(const plan::ValueListing& listing) {
  const auto [at, array] = AllOf(listing.values, true);
  return Select(*at.frame, Reach::kAllShards, fmt::format("DISTINCT arrayJoin({})", array.sql));
}

std::string Renderer::Result(const plan::NonNumberCount& count) {
  const auto [at, array] = AllOf(count.values, true);
  const Term number = text_.Apply(plan::Function::kNumber, Term{"v", array.type}.AsText());
  return Select(*at.frame, Reach::kAllShards,
                fmt::format("sum(arrayCount(v -> isNull({}), {}))", number.sql, array.sql));
}

std::string Renderer::Result(const plan::FindingsReport& report) {
  const At at = Rows(report.findings, true);
  const Row& finding = at.frame->row;
  if (report.selected) Filter(at, [&] { return InSet(*report.selected, at); });
  if (report.shape == plan::FindingsShape::kTotals) {
    const std::string columns =
        fmt::format("toString({0}.severity), {0}.waived, count(), {0}.rule, {0}.tag, {0}.part", finding.name);
    return Select(*at.frame, Reach::kAllShards, columns) + "\nGROUP BY ALL";
  }
  Filter(at, [&] { return fmt::format("{} = {}", finding["waived"], report.waived ? 1 : 0); });
  const std::string place =
      fmt::format("concat({0}.tag, if(match({0}.part, '^[a-z]'), ' ', ''), {0}.part)", finding.name);
  if (report.shape == plan::FindingsShape::kList) {
    const std::string columns =
        fmt::format("{0}.record_id, {1}, toString({0}.severity), {0}.rule, {2}, {0}.message", finding.name,
                    RecordColumn(at, "control_number"), place);
    return fmt::format("{}\nORDER BY {}, {}", Select(*at.frame, Reach::kAllShards, columns), at.RecordId(),
                       finding["finding_no"]);
  }
  const std::string columns = fmt::format(
      "{0}.severity AS gravity, {0}.rule AS name, {1} AS place, count() AS findings, "
      "uniqExact({0}.record_id) AS "
      "records, min(({0}.record_id, {0}.finding_no, {0}.message)) AS first",
      finding.name, place);
  return fmt::format(
      "SELECT toString(gravity), name, place, sum(findings) AS total, sum(records), min(first).3\nFROM {}\n"
      "GROUP BY gravity, name, place\nORDER BY gravity DESC, total DESC, name, place",
      schema_.OnEachShard(Select(*at.frame, Reach::kShard, columns) + "\nGROUP BY gravity, name, place"));
}

}  // namespace marcsift::cluster::sql
