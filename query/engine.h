#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/ordered_pool.h"
#include "query/connection.h"
#include "query/meter.h"

namespace marcsift::query {

class HeadingStatuses;
class RemoteAnswers;

// Rows that are to be shown, and the statement that gives them.
struct Listing {
  Sql sql;
  Coverage coverage = Coverage::kWholeStore;
  // If the rows are the answer to a question. The engine then has quicker ways than the statement.
  std::shared_ptr<const Question> question = {};
};

// What the engine holds at once. No answer depends on it.
struct Bounds {
  store::RecordId window = 4096;
  std::size_t memory = std::size_t{48} << 20U;  // In bytes, for each sort or grouping. More goes to a file.
};

// Indexed by record id.
using RecordSet = std::vector<bool>;

// Answers questions on one store, on several threads where the question allows.
class Engine {
 public:
  // The store must not change while the engine lives. Engines that share `lists` read each list file once.
  // Once `cancelled` is set, statements fail.
  explicit Engine(const store::Store& store, unsigned threads = 1,
                  std::shared_ptr<ValueLists> lists = std::make_shared<ValueLists>(),
                  const std::atomic<bool>* cancelled = nullptr);

  // Understands a question, and resolves it against the standard and this store: its house rules, its batches
  // and any list files. Throws Mistake.
  ResolvedQuestion Prepare(std::string_view question);

  // How many rows the answer has.
  std::int64_t Count(const ResolvedQuestion& question);
  // The same for several questions, which read the store together where they can.
  std::vector<std::int64_t> CountEach(std::span<const ResolvedQuestion> questions);
  // The same for about kSampleSize records from all over the store. The question must not compare or group
  // records.
  std::int64_t CountInSample(const ResolvedQuestion& question);
  static constexpr store::RecordId kSampleSize = 2048;
  // At least as many as the store has.
  store::RecordId most_records() const { return end_ - 1; }
  // The rows of the answer, in order.
  static Listing RowsOf(const ResolvedQuestion& question);
  // The records that the question selects, or that have a field which it selects.
  RecordSet SelectRecords(const ResolvedQuestion& question);
  // Gives the record's id and the field's number, or 0, of each record or field that it selects, in no order.
  using KeyVisit = std::function<void(store::RecordId, std::size_t)>;
  void ForEachSelected(const ResolvedQuestion& question, const KeyVisit& visit);
  // How many values of one of the question's operands, in all records, are not numbers.
  std::int64_t CountNonNumbers(const ResolvedQuestion& question, const Operand& operand);

  // Whether the question's statements can be run window by window.
  static Coverage CoverageOf(const ResolvedQuestion& question) {
    return question.compares_records ? Coverage::kWholeStore : Coverage::kWindow;
  }
  // Calls `visit` with each row, in order, until it returns false. It may be called on another thread.
  void ForEachRow(const Sql& sql, Coverage coverage, const std::function<bool(const Row&)>& visit);
  // The same for at most `limit` rows. `on_start` is called first, unless the listing cannot be run.
  void ForEachRow(const Listing& listing, std::optional<std::int64_t> limit,
                  const std::function<void()>& on_start, const std::function<bool(const Row&)>& visit);
  // The statement in the dialect of the store, for people to read and run.
  std::string Explain(const Sql& sql);
  // The sum of a one-number statement over all windows.
  std::int64_t Sum(const Sql& sql, Coverage coverage);

  // Runs `work` for windows of `size` records, on any thread, and gives the results to `consume` in order,
  // until that returns false. `consume` must not use the store.
  template <typename Result>
  void ForEachWindow(store::RecordId size, const std::function<Result(Connection&, Window)>& work,
                     const std::function<bool(Result)>& consume) {
    const std::size_t workers = Connect((end_ + size - 2) / size);
    OrderedPool<Window, Result> pool(
        workers, [&](Window window, std::size_t worker) { return work(*connections_[worker], window); },
        consume);
    for (store::RecordId first = 1; first < end_ && pool.Submit({first, first + size - 1});) first += size;
    pool.Finish();
  }

  // The size of a window whose results are large: all threads together then hold about this many records.
  store::RecordId ShareOf(store::RecordId records) const { return records / (threads_ + 1); }

  const store::Store& store() const { return store_; }
  ValueLists& lists() { return *lists_; }
  unsigned threads() const { return threads_; }
  Bounds& bounds() { return bounds_; }
  HeadingStatuses& headings() { return *headings_; }
  Watch& watch() { return watch_; }

  // Opens connections for up to `windows` workers, and returns how many there are to use.
  std::size_t Connect(std::int64_t windows);
  Connection& connection(std::size_t worker = 0) { return *connections_[worker]; }

 private:
  void AddConnection(const store::Store& store);
  bool CanScan(const Question& question) const;
  bool IsScanned(const Question& question) const;
  std::int64_t RemoteNumber(const Sql& sql, std::vector<Window> windows = {});

  const store::Store& store_;
  const RemoteAnswers* remote_;  // Null unless the records are on a server.
  unsigned threads_;
  store::RecordId end_;
  std::shared_ptr<ValueLists> lists_;
  Bounds bounds_;
  Watch watch_;
  std::shared_ptr<HeadingStatuses> headings_;
  std::vector<std::unique_ptr<store::Store>> twins_;
  std::vector<std::unique_ptr<Connection>> connections_;
};

// The names of the house rules that the store's flags were set with.
std::vector<std::string> HouseRuleNames(const store::Store& store);
void SetHouseRuleNames(const store::Store& store, const std::vector<std::string>& names);

}  // namespace marcsift::query
