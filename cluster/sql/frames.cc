// Writes selects, with what is joined to them and sent with them.
#include <fmt/format.h>

#include <algorithm>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "cluster/reads.h"
#include "cluster/sql/renderer.h"

namespace marcsift::cluster::sql {
namespace {

std::string JoinClause(const Source& source) {
  std::vector<std::string> columns;
  for (const std::string& column : source.columns)
    columns.push_back(source.is_list ? column : fmt::format("{0} AS {1}_{0}", column, source.alias));
  const std::string list = Join(columns, ", ");
  return fmt::format("\nLEFT JOIN (SELECT record_id AS {0}_id, {1}\n  FROM {2}{3}) AS {0}_rows", source.alias,
                     source.is_list
                         ? fmt::format("arraySort(x -> x.1, groupArray(tuple({}))) AS {}", list, source.alias)
                         : list,
                     source.rows, source.is_list ? " GROUP BY record_id" : "");
}

}  // namespace

std::string Row::operator[](std::string_view column) const {
  if (!source) return fmt::format("{}.{}", name, column);
  std::vector<std::string>& columns = source->columns;
  const auto index = static_cast<std::size_t>(std::ranges::find(columns, column) - columns.begin());
  if (index == columns.size()) columns.emplace_back(column);
  return source->is_list ? fmt::format("{}.{}", name, index + 1)
                         : fmt::format("{}_{}", source->alias, column);
}

At At::Within(const Row& field, Anchor anchor) const {
  At inner = *this;
  (anchor == Anchor::kRow ? inner.row : inner.scope) = field;
  inner.only.reset();
  return inner;
}

At At::Only(const Row& field) const {
  At inner = *this;
  inner.only = field;
  return inner;
}

std::string Loop::Exists(const std::string& condition) const {
  std::string both = And({test, condition});
  if (array.empty()) return both;
  return both == "1" ? fmt::format("notEmpty({})", array)
                     : fmt::format("arrayExists({} -> {}, {})", at.loops.back().first, both, array);
}

std::string Loop::Flatten(const std::string& each) const {
  if (array.empty()) return test == "1" ? each : fmt::format("if({}, {}, [])", test, each);
  const std::string& variable = at.loops.back().first;
  return fmt::format("arrayFlatten(arrayMap({} -> {}, {}))", variable, each,
                     test == "1" ? array : fmt::format("arrayFilter({} -> {}, {})", variable, test, array));
}

Renderer::Renderer(const Subject& subject, const Narrowing& narrowing, Constants constants)
    : subject_(subject),
      schema_(subject.state.schema()),
      narrowing_(narrowing),
      constants_(constants),
      text_(schema_) {}

std::string Renderer::Alias(std::string_view stem) { return fmt::format("{}{}", stem, ++aliases_); }

std::string Renderer::Bind(const std::string& text) {
  if (constants_ == Constants::kLiterals) return Literal(text);
  const std::string name = Alias("p");
  statement_.request.parameters[name] = text;
  return fmt::format("{{{}:String}}", name);
}

std::string Renderer::Code(char32_t code) {
  const std::string text = ToUtf8(code);
  return IsAlphanumeric(text.front()) ? Literal(text) : Bind(text);
}

std::string Renderer::IsCode(const std::string& code, std::u32string_view codes) {
  std::vector<std::string> terms;
  for (const char32_t wanted : codes) terms.push_back(fmt::format("{} = {}", code, Code(wanted)));
  return codes.empty() ? "1" : Or(terms);
}

std::string Renderer::ListTable(const std::function<void(Block&)>& fill) {
  static constexpr Column kListColumns[] = {{"value", "String"}};
  const auto rows = std::make_shared<Block>(kListColumns);
  fill(*rows);
  std::string name = Alias("list");
  statement_.request.tables[name] = rows;
  return name;
}

std::string Renderer::Covered(Table table, bool is_narrowed, const std::string& row) {
  std::vector<std::string> terms;
  if (is_narrowed && !narrowing_.windows.empty()) {
    std::vector<std::string> ranges;
    for (const auto [first, last] : narrowing_.windows)
      ranges.push_back(fmt::format("{}record_id BETWEEN {} AND {}", row, first, last));
    terms.push_back(Or(ranges));
  }
  if (is_narrowed && !narrowing_.ids.empty())
    terms.push_back(IsAmongIds(narrowing_.ids, statement_.request, row));
  terms.push_back(schema_.IsCurrent(table, row));
  return Join(terms, " AND ");
}

At Renderer::Open(Table table, bool is_narrowed, const marc::TagSet& tags) {
  const Row row{Alias(Name(table).substr(0, 3)), nullptr, tags};
  const auto frame = std::make_shared<Frame>(Frame{table, row, is_narrowed});
  if (table == Table::kFields) frame->filters.push_back({HasTag(row["tag"], tags)});
  frame->filters.push_back({Covered(table, is_narrowed, row.name + '.')});
  return {frame};
}

void Renderer::Filter(const At& at, const std::function<std::string()>& condition) {
  const std::size_t outer = std::exchange(needs_, 0);
  std::string sql = condition();
  at.frame->filters.push_back({std::move(sql), needs_});
  needs_ = std::max(needs_, outer);
}

std::string Renderer::Select(const Frame& frame, Reach reach, const std::string& columns,
                             std::size_t ready) const {
  std::string select =
      fmt::format("SELECT {}\nFROM {} AS {}", columns, schema_.Of(frame.table, reach), frame.row.name);
  for (const auto& [key, source] : frame.sources) {
    if (source->needs <= ready && !source->columns.empty())
      select += fmt::format("{} ON {}_id = {}", JoinClause(*source), source->alias, frame.row["record_id"]);
  }
  if (ready == SIZE_MAX) select += Join(frame.array_joins, "");
  std::vector<std::string> terms;
  for (const Frame::Filter& filter : frame.filters) {
    if (filter.needs <= ready && filter.sql != "1") terms.push_back(filter.sql);
  }
  return select + "\nWHERE " + Join(terms, "\n  AND ");
}

std::shared_ptr<Source> Renderer::Joined(const At& at, const std::string& key,
                                         const std::function<Source()>& make) {
  if (!at.frame->sources.contains(key)) {
    const auto made = std::make_shared<Source>(make());
    at.frame->sources[key] = made;
  }
  std::shared_ptr<Source> source = at.frame->sources[key];
  needs_ = std::max(needs_, source->needs);
  return source;
}

std::string Renderer::RecordColumn(const At& at, std::string_view column) {
  const Frame& frame = *at.frame;
  if (frame.table == Table::kRecords || (frame.table == Table::kFields && column == "kind"))
    return frame.row[column];
  const auto make = [&] {
    return Source{
        Alias("record"),
        fmt::format("{} WHERE {}", schema_.Of(Table::kRecords), Covered(Table::kRecords, frame.is_narrowed)),
        false};
  };
  return Row{{}, Joined(at, "record", make)}[column];
}

std::string Renderer::Compute(Computation computation, const At& at, std::string columns) {
  computation.table = Alias("computed");
  statement_.computations.push_back(computation);
  probes_.emplace_back([this, frame = at.frame, columns = std::move(columns)](std::size_t ready) {
    return frame ? Select(*frame, Reach::kAllShards, columns, ready) : columns;
  });
  needs_ = probes_.size();
  return computation.table;
}

Row Renderer::ComputedList(const At& at, std::string purpose, Computation::OfRecord work) {
  const auto make = [&] {
    const std::string table = Compute({{}, purpose, std::move(work)}, at, "DISTINCT " + at.RecordId());
    return Source{Alias("values"), table, true, {"place"}, needs_};
  };
  return {Alias("v"), Joined(at, purpose, make)};
}

Statement Renderer::Finish() && {
  statement_.request.sql =
      std::visit([this](const auto& result) { return this->Result(result); }, subject_.plan.result);
  for (std::size_t i = 0; i < probes_.size(); ++i) statement_.computations[i].probe = probes_[i](i);
  return std::move(statement_);
}

Statement Render(const Subject& subject, const Narrowing& narrowing, Constants constants) {
  return Renderer(subject, narrowing, constants).Finish();
}

}  // namespace marcsift::cluster::sql
