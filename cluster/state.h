#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cluster/client.h"
#include "cluster/tables.h"

// The catalog's newest state is in the name of one empty table on the first shard, its head. A commit renames
// that table, which a server does at once and for only one of two rivals. Beside it, the comment of the table
// `catalog` has the format's version and a random number, which tells the head from one that a rival founder
// left.
namespace marcsift::cluster {

struct Head {
  std::int64_t founder = 0;
  LoadKey state = 0;
  // Rises before rows are deleted that an earlier state needs.
  std::int64_t sweeps = 0;

  std::string Name() const;
  bool operator==(const Head&) const = default;
};

inline constexpr std::string_view kMarkerTable = "catalog";
std::string MarkerComment(std::int64_t founder);

// A row of `live`.
struct Load {
  LoadKey key = 0;
  store::BatchId batch = 0;
  LoadKey judge = 0;
  bool is_final = false;
  store::RecordId first = 0;
  store::RecordId last = 0;
};

// By the shard's number and the table.
using RowCounts = std::map<std::pair<std::int64_t, Table>, std::int64_t>;

struct Fact {
  std::string name;  // Of a small table of a store, or kHeldFact.
  std::vector<std::string> cells;
};
// A shard, a table and how many rows it keeps there.
inline constexpr std::string_view kHeldFact = "held";

// One committed state of a catalog, and the way to its servers.
class State {
 public:
  // Throws Error, naming the shard, unless each one answers and has its part.
  State(const std::string& address, const Options& options);

  const Client& client() const { return client_; }
  const Schema& schema() const { return schema_; }
  const std::vector<Shard>& shards() const { return client_.shards(); }
  // None if the catalog's tables are not made yet.
  const std::optional<Head>& head() const { return head_; }
  const std::vector<Load>& loads() const { return loads_; }
  const std::vector<Fact>& facts() const { return facts_; }
  const RowCounts& held() const { return held_; }

  // As Client::Select, and throws Error if rows of this state may have been deleted meanwhile.
  void Select(const Request& request, const ReplyReader::Visit& visit) const;
  // The same for all rows.
  void ForEach(const Request& request, const std::function<void(Values)>& visit) const;
  // Of the table's rows that pass the test.
  RowCounts Count(Table table, const std::string& test) const;
  // As it is now.
  std::optional<Head> ReadHead() const { return HeadAmong(ListTables()); }
  std::int64_t BytesOnDisk() const;

 private:
  struct ListedTable {
    std::string comment;
    std::int64_t rows = 0;
    std::int64_t bytes = 0;
  };
  // By the shard's number and the table's name.
  using TableList = std::map<std::pair<std::int64_t, std::string>, ListedTable>;

  void FindShards();
  TableList ListTables() const;
  std::optional<Head> HeadAmong(const TableList& tables) const;
  void ReadState();
  void RequireWholeShards(const TableList& tables) const;
  void RequireUnswept() const;
  Error Emptied(std::int64_t shard, const std::string& what) const;

  Client client_;
  Schema schema_;
  std::string all_tables_;
  std::optional<Head> head_;
  std::vector<Load> loads_;
  std::vector<Fact> facts_;
  RowCounts held_;
};

}  // namespace marcsift::cluster
