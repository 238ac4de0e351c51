#include "cluster/commit.h"

#include <fmt/format.h>

#include <random>

#include "base/text/wording.h"
#include "cluster/shredder.h"
#include "store/batches.h"

namespace marcsift::cluster {
namespace {

constexpr unsigned kRandomBits = 32;
constexpr std::int64_t kTableExists = 57;
constexpr std::int64_t kUnknownTable = 60;

// It leaves room above it for the further loads of one commit.
std::int64_t RandomPart() { return std::random_device()() >> 1U; }

std::vector<Shard> WithHttpPorts(const State& state) {
  std::vector<Shard> shards = state.shards();
  if (state.schema().cluster.empty()) return shards;
  state.client().Select(
      {fmt::format("SELECT _shard_num, getServerPort('http{}_port') FROM cluster('{}', system.one)",
                   state.client().address().is_secure ? "s" : "", state.schema().cluster)},
      [&shards](Values row) {
        shards.at(static_cast<std::size_t>(row[0].number - 1)).node.port = row[1].number;
        return true;
      });
  return shards;
}

// False if that cannot be found out.
bool IsHead(const State& state, const Head& head) {
  try {
    return state.ReadHead() == head;
  } catch (const Error&) {
    return false;
  }
}

std::string EmptyTable(const std::string& name, const std::string& comment = {}) {
  return fmt::format("{} (nothing UInt8) ENGINE = Null COMMENT '{}'", name, comment);
}

}  // namespace

LoadKey FirstKeyAfter(LoadKey key) { return ((key >> kRandomBits) + 1) << kRandomBits; }

Commit::Commit(const State& base)
    : base_(base),
      client_(base.client()),
      shards_(WithHttpPorts(base)),
      head_(base.head().value_or(Head())),
      key_(FirstKeyAfter(head_.state) + RandomPart()),
      next_key_(key_),
      loads_(base.loads()) {
  if (head_.state == 0) Found();
  // This spares a long upload in vain.
  if (head_.state != 0 && base.ReadHead() != head_) throw Overtaken();
}

void Commit::Found() {
  const Schema& schema = base_.schema();
  const Block folds = FoldRows();
  std::vector<Shard> servers = shards_;
  servers.push_back({1, client_.address().entry});  // It need not be a shard.
  for (const Shard& server : servers) {
    for (const std::string& statement : schema.Definitions()) client_.Execute(server, statement);
    client_.Insert(server, schema.Of(Table::kFolds), folds, "folds");
  }
  const auto marker = [&] { return EmptyTable(schema.Named(kMarkerTable), MarkerComment(head_.founder)); };
  if (!base_.head()) {
    head_.founder = RandomPart();
    client_.Execute(shards_.front(), "CREATE TABLE " + EmptyTable(schema.Named(head_.Name())));
    try {
      client_.Execute(shards_.front(), "CREATE TABLE " + marker());
    } catch (const ServerFailure& failure) {
      if (failure.code() != kTableExists) throw;
      client_.Execute(shards_.front(), "DROP TABLE " + schema.Named(head_.Name()));
      throw Overtaken();
    }
  }
  // By these, an emptied first shard is told from a catalog that was never made.
  for (const Shard& shard : shards_) client_.Execute(shard, "CREATE TABLE IF NOT EXISTS " + marker());
}

LoadKey Commit::AddLoad(store::BatchId batch, store::RecordId first, store::RecordId last) {
  loads_.push_back({next_key_, batch, next_key_, false, first, last});
  return next_key_++;
}

void Commit::Insert(std::size_t shard, Table table, const Block& rows) {
  if (rows.rows() == 0) return;
  client_.Insert(shards_[shard], base_.schema().Of(table), rows, fmt::format("{}-{}", key_, ++inserts_));
  const std::lock_guard lock(mutex_);
  sent_[{shards_[shard].number, table}] += rows.rows();
}

void Commit::WriteLive() {
  Block rows(ColumnsOf(Table::kLive));
  rows.Add(key_, 0, 0, 0, 0, 0, 0);
  for (const Load& load : loads_)
    rows.Add(key_, load.key, load.batch, load.judge, load.is_final ? 1 : 0, load.first, load.last);
  for (std::size_t shard = 0; shard < shards_.size(); ++shard) Insert(shard, Table::kLive, rows);
}

RowCounts Commit::CountHeld(Effect effect) const {
  Schema next = base_.schema();
  next.state = key_;
  RowCounts held = base_.held();
  for (const Table table : kLoadedTables) {
    const std::string is_new =
        fmt::format("{} BETWEEN {} AND {}", WriterColumn(table), key_, std::max(key_, next_key_ - 1));
    for (const auto& [place, rows] : base_.Count(table, is_new)) {
      const std::int64_t sent = sent_.contains(place) ? sent_.at(place) : 0;
      held[place] += sent;
      if (rows == sent) continue;
      throw client_.Problem(ErrorKind::kServer,
                            fmt::format("{} has {} of `{}` where {} were sent; nothing was changed",
                                        shards_[static_cast<std::size_t>(place.first - 1)].Label(),
                                        Counted(rows, "row"), Name(table), sent));
    }
    if (effect == Effect::kAdds) continue;
    const std::string is_hidden =
        fmt::format("{} AND NOT ({})", base_.schema().IsKept(table), next.IsKept(table));
    for (const auto& [place, rows] : base_.Count(table, is_hidden)) held[place] -= rows;
  }
  return held;
}

void Commit::WriteFacts(const store::Store& changes, const RowCounts& held) {
  Block rows(ColumnsOf(Table::kFacts));
  for (const std::string_view table : {"batches", "batch_files", "settings"}) {
    store::ForEachRowAsText(changes.db(), table,
                            [&](const store::TextRow& cells) { rows.Add(key_, rows.rows(), table, cells); });
  }
  for (const auto& [place, count] : held) {
    const std::string cells[] = {std::to_string(place.first), std::to_string(static_cast<int>(place.second)),
                                 std::to_string(count)};
    rows.Add(key_, rows.rows(), kHeldFact, store::TextRow(std::begin(cells), std::end(cells)));
  }
  Insert(0, Table::kFacts, rows);
}

Error Commit::Overtaken() const {
  return client_.Problem(ErrorKind::kBusy,
                         "another command changed the catalog meanwhile; this one changed nothing",
                         {"run it again"});
}

bool Commit::MoveHead(const Head& next) {
  const Schema& schema = base_.schema();
  // Once the rename is sent, it may take effect, so its reply is awaited whatever happens.
  StopIfCancelled(client_.options().cancelled);
  const Client steady(client_.address(), {});
  try {
    steady.Execute(shards_.front(), fmt::format("RENAME TABLE {} TO {}", schema.Named(head_.Name()),
                                                schema.Named(next.Name())));
  } catch (const ServerFailure& failure) {
    if (failure.code() == kUnknownTable) return false;
    if (!IsHead(base_, next)) {
      throw client_.Problem(
          failure.kind(), failure.reason(),
          {"this came during the commit, so the change is there whole or not at all; the list of "
           "batches will show which"});
    }
  }
  head_ = next;
  return true;
}

void Commit::Finish(const store::Store& changes, Effect effect) {
  WriteLive();
  WriteFacts(changes, CountHeld(effect));
  if (!MoveHead({head_.founder, key_, head_.sweeps + (effect == Effect::kDeletes ? 1 : 0)}))
    throw Overtaken();
}

bool Commit::AnnounceSweep() { return MoveHead({head_.founder, head_.state, head_.sweeps + 1}); }

}  // namespace marcsift::cluster
