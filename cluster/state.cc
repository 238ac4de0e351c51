#include "cluster/state.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/strings.h"
#include "base/text/wording.h"

namespace marcsift::cluster {
namespace {

std::int64_t NumberAmong(const std::vector<std::string_view>& words, std::size_t index) {
  return index < words.size() ? ParseDigits(words[index]).value_or(0) : 0;
}

}  // namespace

std::string Head::Name() const { return fmt::format("head_{}_{}_{}", founder, state, sweeps); }

std::string MarkerComment(std::int64_t founder) {
  return fmt::format("marcsift {} {}", kCatalogFormat, founder);
}

State::State(const std::string& address, const Options& options)
    : client_(ParseAddress(address), options),
      schema_{client_.address().database, client_.address().cluster} {
  FindShards();
  const TableList tables = ListTables();
  head_ = HeadAmong(tables);
  schema_.state = head_.value_or(Head()).state;
  if (schema_.state == 0) return;
  for (const Shard& shard : shards()) {
    for (const std::string_view name : {Name(Table::kLive), Name(Table::kFacts), Name(Table::kFolds)}) {
      if (!tables.contains({shard.number, std::string(name)}))
        throw Emptied(shard.number, "lacks the catalog's tables");
    }
  }
  ReadState();
}

void State::FindShards() {
  std::map<std::string, std::string, std::less<>> comments;
  client_.Select(
      {fmt::format("SELECT name, comment FROM system.tables WHERE database = '{}'", schema_.database)},
      [&comments](Values row) { return comments.emplace(row[0].text, row[1].text).second; });
  if (const auto twin = comments.find("all_tables");
      twin != comments.end() || comments.contains(kMarkerTable)) {
    const std::string own = twin != comments.end() ? twin->second : "";
    if (schema_.cluster.empty()) schema_.cluster = own;
    if (own != schema_.cluster) {
      throw client_.Problem(ErrorKind::kRequest, own.empty()
                                                     ? "this catalog is on one server, and on no cluster"
                                                     : "this catalog is on the cluster " + Quoted(own));
    }
  }
  all_tables_ = schema_.cluster.empty() || comments.contains("all_tables")
                    ? schema_.System("tables")
                    : fmt::format("cluster('{}', system.tables)", schema_.cluster);
  if (schema_.cluster.empty()) return client_.KnowShards({{1, client_.address().entry}});

  std::vector<Shard> shards;
  client_.Select(
      {"SELECT shard_num, host_name, port FROM system.clusters WHERE cluster = {name:String} ORDER BY 1",
       {{"name", schema_.cluster}}},
      [&](Values row) {
        if (row[0].number == std::ssize(shards))
          throw client_.Problem(ErrorKind::kRequest,
                                "the cluster has replicas, which marcsift cannot keep alike",
                                {"name a cluster that has one server for each shard"});
        shards.push_back({row[0].number, {std::string(row[1].text), row[2].number}});
        return true;
      });
  if (shards.empty())
    throw client_.Problem(ErrorKind::kRequest, "the server knows no cluster " + Quoted(schema_.cluster));
  client_.KnowShards(std::move(shards));
}

State::TableList State::ListTables() const {
  TableList tables;
  try {
    client_.Select(
        {fmt::format("SELECT {}, name, comment, total_rows, total_bytes FROM {} WHERE database = '{}' "
                     "AND engine != 'Distributed'",
                     schema_.ShardNumber(), all_tables_, schema_.database)},
        [&tables](Values row) {
          tables[{row[0].number, std::string(row[1].text)}] = {std::string(row[2].text), row[3].number,
                                                               row[4].number};
          return true;
        });
  } catch (const ServerFailure& failure) {
    // Without the catalog's own tables, a user who may only read cannot ask the other shards.
    if (failure.kind() != ErrorKind::kStore) throw;
    throw client_.Problem(ErrorKind::kInput,
                          "no such catalog on the server " + client_.address().entry.Name());
  }
  return tables;
}

Error State::Emptied(std::int64_t shard, const std::string& what) const {
  return client_.Problem(ErrorKind::kDamaged,
                         shards().at(static_cast<std::size_t>(shard - 1)).Label() + ' ' + what,
                         {"no answer can be whole without it; restore it from a backup"});
}

std::optional<Head> State::HeadAmong(const TableList& tables) const {
  const auto marker = tables.find({1, std::string(kMarkerTable)});
  if (marker == tables.end()) {
    if (std::ranges::any_of(tables, [](const auto& table) { return table.first.second == kMarkerTable; }))
      throw Emptied(1, "lacks the catalog's tables");
    const auto has_rows = [](const auto& table) {
      return table.second.rows > 0 && table.first.second != Name(Table::kFolds);
    };
    if (std::ranges::none_of(tables, has_rows)) return std::nullopt;
  }
  const std::vector<std::string_view> words =
      Split(marker != tables.end() ? std::string_view(marker->second.comment) : "", ' ');
  if (words.size() < 2 || words[0] != "marcsift")
    throw client_.Problem(ErrorKind::kStore, "this database is not a marcsift catalog");
  if (NumberAmong(words, 1) > kCatalogFormat) {
    throw client_.Problem(ErrorKind::kStore,
                          fmt::format("the catalog has format {}, and this marcsift reads up to format {}",
                                      NumberAmong(words, 1), kCatalogFormat),
                          {"use a newer marcsift"});
  }
  const auto head_in = [founder = NumberAmong(words, 2)](const TableList& listed) -> std::optional<Head> {
    for (const auto& table : listed) {
      const std::vector<std::string_view> parts = Split(table.first.second, '_');
      const Head head{founder, NumberAmong(parts, 2), NumberAmong(parts, 3)};
      if (table.first == std::pair(std::int64_t{1}, head.Name())) return head;
    }
    return std::nullopt;
  };
  std::optional<Head> head = head_in(tables);
  // A list that is made during a commit may lack it.
  if (!head) head = head_in(ListTables());
  if (!head) throw Emptied(1, "lacks the table that names the catalog's newest state");
  return head;
}

void State::ReadState() {
  std::vector<std::int64_t> listed(shards().size() + 1);
  ForEach({fmt::format(
              "SELECT {}, load, batch, judge, is_final, first_record, last_record FROM {} WHERE state = {} "
              "ORDER BY load",
              schema_.ShardNumber(), schema_.Of(Table::kLive, Reach::kAllShards), schema_.state)},
          [&](Values row) {
            ++listed.at(static_cast<std::size_t>(row[0].number));
            // A state lists load 0 too, so that its list is never empty.
            if (row[0].number == 1 && row[1].number != 0)
              loads_.push_back({row[1].number, row[2].number, row[3].number, row[4].number != 0,
                                row[5].number, row[6].number});
          });
  for (const Shard& shard : shards()) {
    if (listed[static_cast<std::size_t>(shard.number)] < std::max<std::int64_t>(std::ranges::max(listed), 1))
      throw Emptied(shard.number, "lacks the catalog's newest change");
  }
  client_.Select({fmt::format("SELECT name, cells FROM {} WHERE state = {} ORDER BY place",
                              schema_.Of(Table::kFacts, Reach::kAllShards), schema_.state)},
                 [this](Values row) {
                   Fact fact{std::string(row[0].text)};
                   for (const Value& cell : row[1].items) fact.cells.emplace_back(cell.text);
                   if (fact.name != kHeldFact) {
                     facts_.push_back(std::move(fact));
                     return true;
                   }
                   const auto number = [&fact](std::size_t i) {
                     return ParseDigits(fact.cells.at(i)).value_or(0);
                   };
                   held_[{number(0), static_cast<Table>(number(1))}] = number(2);
                   return true;
                 });
  // The rows of this state were all there before its head was read, and so before this list is made.
  const TableList tables = ListTables();
  if (HeadAmong(tables).value_or(Head()).sweeps != head_.value_or(Head()).sweeps) RequireUnswept();
  RequireWholeShards(tables);
}

void State::RequireWholeShards(const TableList& tables) const {
  if (held_.empty()) throw Emptied(1, "lacks the catalog's list of batches");
  if (const std::int64_t count = held_.rbegin()->first.first; count != std::ssize(shards())) {
    throw client_.Problem(ErrorKind::kStore,
                          fmt::format("the catalog is on {}, but the cluster now has {}",
                                      Counted(count, "shard"), shards().size()),
                          {"to change their number, load the records into a new catalog"});
  }
  for (const auto& [place, rows] : held_) {
    const auto table = tables.find({place.first, std::string(Name(place.second))});
    if (table == tables.end()) throw Emptied(place.first, "lacks the catalog's tables");
    if (table->second.rows < rows) {
      throw Emptied(place.first, fmt::format("has only {} of its {} in `{}`", table->second.rows,
                                             Counted(rows, "row"), Name(place.second)));
    }
  }
}

void State::RequireUnswept() const {
  if (ReadHead().value_or(Head()).sweeps == head_.value_or(Head()).sweeps) return;
  throw client_.Problem(ErrorKind::kBusy,
                        "the catalog was compacted meanwhile, so this result is not to be trusted",
                        {"run the command again"});
}

void State::Select(const Request& request, const ReplyReader::Visit& visit) const {
  client_.Select(request, visit);
  RequireUnswept();
}

void State::ForEach(const Request& request, const std::function<void(Values)>& visit) const {
  Select(request, [&visit](Values row) {
    visit(row);
    return true;
  });
}

RowCounts State::Count(Table table, const std::string& test) const {
  RowCounts counts;
  for (const Shard& shard : shards()) counts[{shard.number, table}] = 0;
  client_.Select({fmt::format("SELECT {} AS shard, count() FROM {} WHERE {} GROUP BY shard",
                              schema_.ShardNumber(), schema_.Of(table, Reach::kAllShards), test)},
                 [&](Values row) {
                   counts[{row[0].number, table}] = row[1].number;
                   return true;
                 });
  return counts;
}

std::int64_t State::BytesOnDisk() const {
  std::int64_t bytes = 0;
  for (const auto& table : ListTables()) bytes += table.second.bytes;
  return bytes;
}

}  // namespace marcsift::cluster
