#include "cluster/answers.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/disjoint_sets.h"
#include "base/overloaded.h"
#include "base/sorter.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "query/scan/row_bytes.h"

namespace marcsift::cluster {
namespace {

using query::Cell;
using sql::Computation;
using RowVisit = std::function<bool(const query::Row&)>;

Cell CellOf(const Value& value) {
  if (value.is_array && value.items.size() < 2)
    return value.items.empty() ? Cell() : CellOf(value.items.front());
  if (value.is_array) {
    std::vector<std::string> texts;
    texts.reserve(value.items.size());
    for (const Value& item : value.items) texts.push_back(CellOf(item).text);
    return Cell::Text(Join(texts, " | "));
  }
  if (value.is_null) return {};
  if (value.is_number) return Cell::Number(value.number);
  return IsValidUtf8(value.text) ? Cell::Text(value.text) : Cell::Text(RepairUtf8(value.text));
}

Block ComputeTable(const sql::Subject& subject, const Request& probe, const Computation::OfRecord& work) {
  static constexpr Column kColumns[] = {{"record_id", "UInt32"}, {"place", "UInt32"}, {"value", "String"}};
  std::vector<store::RecordId> ids;
  subject.state.ForEach(probe, [&ids](Values row) { ids.push_back(row[0].number); });
  std::ranges::sort(ids);
  store::Database& db = subject.engine.store().db();
  db.remote->Expect(ids);
  store::RecordFetcher fetcher(db);
  Block rows(kColumns);
  for (const store::RecordId id : ids) {
    const marc::Record* record = fetcher.Normalized(id);
    if (record == nullptr) store::FailAsDamaged();
    work(*record, [&](std::size_t place, std::string_view value) {
      rows.Add(id, static_cast<std::int64_t>(place), value);
    });
  }
  return rows;
}

Block ComputeTable(const sql::Subject& subject, const Request& probe, const Computation::OfValue& work) {
  Block rows(ColumnsOf(Table::kFolds));
  rows.Add(std::string(), std::string());  // The server cannot look into an empty table.
  subject.state.ForEach(probe, [&](Values row) {
    if (const std::optional<std::string> value = work(row[0].text)) rows.Add(row[0].text, *value);
  });
  return rows;
}

Block ComputeTable(const sql::Subject& subject, const Request& probe, Computation::OfGroups /*work*/) {
  static constexpr Column kColumns[] = {
      {"record_id", "UInt32"}, {"group_id", "UInt32"}, {"group_size", "UInt32"}};
  std::vector<std::uint32_t> sizes(static_cast<std::size_t>(subject.engine.most_records() + 1));
  DisjointSets groups(sizes.size());
  subject.state.ForEach(probe, [&](Values row) {
    for (const Value& member : row[0].items) {
      if (member.number >= std::ssize(sizes)) store::FailAsDamaged();
      groups.Join(static_cast<std::size_t>(row[0].items.front().number),
                  static_cast<std::size_t>(member.number));
    }
  });
  for (std::size_t id = 1; id < sizes.size(); ++id) ++sizes[groups.Least(id)];
  Block rows(kColumns);
  for (std::size_t id = 1; id < sizes.size(); ++id) {
    if (const std::size_t group = groups.Least(id); sizes[group] > 1)
      rows.Add(static_cast<std::int64_t>(id), static_cast<std::int64_t>(group), sizes[group]);
  }
  return rows;
}

void AppendKey(const std::vector<sql::SortColumn>& order, Values row, std::string& key) {
  for (auto term = order.begin(); term != order.end(); ++term) {
    const Value& value = row[term->column];
    if (!term->key_of) {
      value.is_null ? query::scan::AppendNoTerm(key)
                    : query::scan::AppendNumberTerm(key, value.number, term->descending);
      continue;
    }
    std::optional<std::string> bytes = term->key_of(value);
    if (term + 1 != order.end() && term[1].is_fallback) {
      ++term;
      if (!bytes) bytes = term->key_of(row[term->column]);
    }
    query::scan::AppendBytesTerm(key, bytes, term->descending);
  }
}

// Returns whether more rows are wanted.
bool RunStatement(const sql::Subject& subject, const sql::Narrowing& narrowing,
                  std::optional<std::int64_t> limit, const RowVisit& visit) {
  sql::Statement statement = sql::Render(subject, narrowing, sql::Constants::kParameters);
  Request& request = statement.request;
  for (const Computation& computation : statement.computations) {
    const Request probe{computation.probe, request.parameters, request.tables};
    request.tables[computation.table] = std::make_shared<Block>(
        std::visit([&](const auto& work) { return ComputeTable(subject, probe, work); }, computation.work));
  }
  query::Row row;
  const auto take = [&](Values values) {
    row.resize(std::min(values.size(), statement.shown));
    std::ranges::transform(values.first(row.size()), row.begin(), CellOf);
  };
  bool wants_more = true;
  if (statement.order.empty()) {
    subject.state.Select(request, [&](Values values) {
      take(values);
      return wants_more = visit(row);
    });
    return wants_more;
  }
  Sorter sorter(1, subject.engine.bounds().memory, limit);
  std::string key;
  std::string cells;
  subject.state.ForEach(request, [&](Values values) {
    key.clear();
    AppendKey(statement.order, values, key);
    if (sorter.part(0).Excludes(key)) return;
    take(values);
    cells.clear();
    for (const Cell& cell : row) query::scan::AppendCell(cells, cell.type, cell.text);
    sorter.part(0).Add(key, cells);
  });
  sorter.ForEach([&](const Sorter::Item& item) {
    std::string_view payload = item.payload;
    query::scan::ConsumeRow(payload, row);
    return wants_more = visit(row);
  });
  return wants_more;
}

// The records of the first rows are found without their columns, which are then fetched for those alone.
void ListFirstRows(const sql::Subject& subject, std::int64_t limit, const RowVisit& visit) {
  query::plan::Plan bare = subject.plan;
  std::get<query::plan::RowList>(bare.result).columns = {{"id", {query::plan::RecordProperty::kId}}};
  sql::Narrowing first;
  RunStatement({subject.state, subject.engine, bare}, {}, limit, [&](const query::Row& row) {
    first.ids.push_back(row.front().AsNumber());
    return std::ssize(first.ids) < limit;
  });
  if (!first.ids.empty()) RunStatement(subject, first, limit, visit);
}

// Windows start small, so that the first rows come at once, and stop growing where a shard can still hold the
// joined rows of one.
void ListByWindows(const sql::Subject& subject, std::optional<std::int64_t> limit, const RowVisit& visit) {
  constexpr store::RecordId kFirstWindow = 4096;
  const store::RecordId largest = 64 * kFirstWindow * std::ssize(subject.state.shards());
  query::Meter meter(subject.engine.watch(), subject.engine.most_records());
  for (store::RecordId first = 1, size = kFirstWindow; first <= subject.engine.most_records();) {
    if (!RunStatement(subject, {{query::Window{first, first + size - 1}}}, limit, visit)) return;
    meter.Advance(size);
    first += std::exchange(size, std::min(8 * size, largest));
  }
}

}  // namespace

void Answer(const sql::Subject& subject, const query::RemoteAnswers::Extent& extent, const RowVisit& visit) {
  constexpr std::int64_t kFewRows = 100'000;
  const query::plan::Plan::Result& result = subject.plan.result;
  const auto* list = std::get_if<query::plan::RowList>(&result);
  const auto* findings = std::get_if<query::plan::FindingsReport>(&result);
  const bool is_in_load_order =
      list != nullptr ? list->order.empty()
                      : findings != nullptr && findings->shape == query::plan::FindingsShape::kList;
  if (is_in_load_order && subject.plan.coverage == query::Coverage::kWindow && extent.windows.empty())
    return ListByWindows(subject, extent.limit, visit);
  query::Meter meter(subject.engine.watch(), subject.engine.most_records());
  const bool is_large = subject.engine.most_records() > subject.engine.bounds().window;
  if (list != nullptr && is_large && extent.limit.value_or(kFewRows) < kFewRows)
    return ListFirstRows(subject, *extent.limit, visit);
  RunStatement(subject, {extent.windows}, extent.limit, visit);
}

std::string Explanation(const sql::Subject& subject) {
  const sql::Statement statement = sql::Render(subject, {}, sql::Constants::kLiterals);
  std::string notes;
  for (const auto& [name, rows] : statement.request.tables)
    notes += fmt::format("-- marcsift sends the table {} with it: {} of a list\n", name,
                         Counted(rows->rows(), "value"));
  for (const Computation& computation : statement.computations)
    notes += fmt::format("-- marcsift sends the table {} with it: {}\n", computation.table,
                         Printable(computation.purpose));
  if (!statement.order.empty()) notes += "-- marcsift then sorts the rows by its own rules\n";
  return notes + statement.request.sql;
}

}  // namespace marcsift::cluster
