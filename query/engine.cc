#include "query/engine.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/vocabulary.h"
#include "query/headings.h"
#include "query/remote_answers.h"
#include "query/scan/answers.h"
#include "query/scan/compiler.h"
#include "query/wording/understand.h"
#include "store/damaged.h"
#include "store/remote.h"

namespace marcsift::query {
namespace {

// A window's rows are held in memory, so a listing takes small ones. A count takes large
// ones, which cost less.
constexpr store::RecordId kListedAtOnce = 6144;
constexpr store::RecordId kCountingWindow = 16'384;
// More threads than this would add memory but no speed.
constexpr unsigned kMostThreads = 8;

constexpr const char* kHouseRulesSetting = "house_rules";

std::int64_t NumberFrom(const Sql& sql, Connection& connection, Window window) {
  SQLite::Statement& statement = connection.Start(sql, window);
  const std::int64_t number = statement.executeStep() ? store::NumberAt(statement, 0) : 0;
  statement.reset();
  return number;
}

std::int64_t WithinLimit(const ResolvedQuestion& question, std::int64_t count) {
  return question.wording ? std::min(count, question.wording->limit.value_or(count)) : count;
}

}  // namespace

Engine::Engine(const store::Store& store, unsigned threads, std::shared_ptr<ValueLists> lists,
               const std::atomic<bool>* cancelled)
    : store_(store),
      remote_(store::RemoteAs<RemoteAnswers>(store.db())),
      threads_(std::clamp(threads, 1U, kMostThreads)),
      end_(store.NextRecordId()),
      lists_(std::move(lists)),
      watch_(cancelled),
      headings_(std::make_shared<HeadingStatuses>(end_, lists_)) {
  AddConnection(store_);
}

void Engine::AddConnection(const store::Store& store) {
  Connection& added =
      *connections_.emplace_back(std::make_unique<Connection>(store, lists_, watch_.cancelled()));
  DefineHeadingFunctions(added.db(), added.fetcher(), headings_);
}

bool Engine::CanScan(const Question& question) const {
  return remote_ == nullptr && scan::CanCompile(question);
}

// The planner refuses what has no meaning, however the question is then answered.
bool Engine::IsScanned(const Question& question) const {
  plan::PlanCount(question, Coverage::kWholeStore);
  return CanScan(question);
}

std::int64_t Engine::RemoteNumber(const Sql& sql, std::vector<Window> windows) {
  std::int64_t number = 0;
  remote_->ForEachRow(*this, *sql.plan, {std::move(windows)}, [&number](const Row& row) {
    number = row.front().AsNumber();
    return true;
  });
  return number;
}

std::string Engine::Explain(const Sql& sql) {
  return remote_ != nullptr ? remote_->Explain(*this, *sql.plan) : sql.Inlined();
}

ResolvedQuestion Engine::Prepare(std::string_view question) {
  ResolvedQuestion resolved = Understand(question, HouseRuleNames(store_));
  const auto check = [&](const Test& test) {
    const auto* batch = test.As<InBatch>();
    if (batch != nullptr && store_.db().Number(batch->is_name ? "SELECT 1 FROM batches WHERE name = ?"
                                                              : "SELECT 1 FROM batches WHERE id = ?",
                                               batch->number_or_name) == 0) {
      throw Mistake(resolved.question.text, test.span, "there is no batch " + Quoted(batch->number_or_name),
                    NameOfOperation("batches") + " lists them");
    }
    const auto* compare = test.As<Compare>();
    if (const auto* file = compare != nullptr ? std::get_if<ListFile>(&compare->right) : nullptr) {
      try {
        lists_->Get(*file, ListIdentifier(*compare));
      } catch (const Error& cause) {
        if (cause.kind() == ErrorKind::kForbidden) throw;
        throw Mistake(resolved.question.text, test.span, cause.what());
      }
    }
  };
  Walk(resolved.question, {.on_test = check});
  return resolved;
}

std::int64_t Engine::Count(const ResolvedQuestion& question) {
  const Question& asked = question.question;
  if (!IsScanned(asked)) {
    const Coverage coverage = asked.count_by.empty() ? CoverageOf(question) : Coverage::kWholeStore;
    return WithinLimit(question, Sum(CountSql(asked, coverage), coverage));
  }
  if (!asked.count_by.empty()) return WithinLimit(question, scan::CountGroups(*this, asked));
  return WithinLimit(question, scan::CountRows(*this, std::array{&asked}).front());
}

std::vector<std::int64_t> Engine::CountEach(std::span<const ResolvedQuestion> questions) {
  // A window holds the rows that all of them read.
  constexpr std::size_t kMostTogether = 64;
  std::vector<std::int64_t> counts(questions.size());
  std::vector<std::size_t> places;
  std::vector<const Question*> together;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Question& asked = questions[i].question;
    if (asked.count_by.empty() && !questions[i].compares_records && IsScanned(asked)) {
      places.push_back(i);
      together.push_back(&asked);
    } else {
      counts[i] = Count(questions[i]);
    }
  }
  auto place = places.begin();
  for (std::size_t first = 0; first < together.size(); first += kMostTogether) {
    const std::size_t size = std::min(kMostTogether, together.size() - first);
    for (const std::int64_t count : scan::CountRows(*this, std::span(together).subspan(first, size))) {
      counts[*place] = WithinLimit(questions[*place], count);
      ++place;
    }
  }
  return counts;
}

std::int64_t Engine::CountInSample(const ResolvedQuestion& question) {
  constexpr store::RecordId kWindows = 8;
  constexpr store::RecordId kSize = kSampleSize / kWindows;
  std::vector<Window> windows;
  for (store::RecordId first = 1; first < end_; first += std::max(end_ / kWindows, kSize))
    windows.push_back({first, first + kSize - 1});
  if (IsScanned(question.question)) return scan::CountRowsIn(*this, question.question, windows);
  const Sql sql = CountSql(question.question, Coverage::kWindow);
  if (remote_ != nullptr) return RemoteNumber(sql, windows);
  std::int64_t count = 0;
  for (const Window window : windows) count += NumberFrom(sql, connection(), window);
  return count;
}

std::int64_t Engine::CountNonNumbers(const ResolvedQuestion& question, const Operand& operand) {
  const Sql sql = NonNumberCountSql(question.question, operand, CoverageOf(question));
  if (CanScan(question.question)) return scan::CountNonNumbers(*this, question.question, operand);
  return Sum(sql, CoverageOf(question));
}

Listing Engine::RowsOf(const ResolvedQuestion& question) {
  const Coverage coverage = HasRowsByWindow(question) ? Coverage::kWindow : Coverage::kWholeStore;
  return {RowsSql(question.question, coverage), coverage, std::make_shared<Question>(question.question)};
}

void Engine::ForEachSelected(const ResolvedQuestion& question, const KeyVisit& visit) {
  const Sql sql = SelectionSql(question.question, CoverageOf(question));
  if (CanScan(question.question)) return scan::ForEachKey(*this, question.question, visit);
  ForEachRow(sql, CoverageOf(question), [&](const Row& row) {
    if (row[0].AsNumber() >= end_) store::FailAsDamaged();
    visit(row[0].AsNumber(), static_cast<std::size_t>(row[1].AsNumber()));
    return true;
  });
}

RecordSet Engine::SelectRecords(const ResolvedQuestion& question) {
  RecordSet selected(static_cast<std::size_t>(end_));
  ForEachSelected(question, [&selected](store::RecordId id, std::size_t /*field_no*/) {
    selected[static_cast<std::size_t>(id)] = true;
  });
  return selected;
}

void Engine::ForEachRow(const Listing& listing, std::optional<std::int64_t> limit,
                        const std::function<void()>& on_start, const std::function<bool(const Row&)>& visit) {
  std::int64_t given = 0;
  const scan::RowVisit within_limit = [&](const Row& row) { return visit(row) && ++given != limit; };
  std::function<void()> run;
  if (const Question* question = listing.question.get(); question != nullptr && CanScan(*question)) {
    const plan::Plan::Result result = plan::PlanRows(*question, listing.coverage).result;
    if (const auto* tally = std::get_if<plan::Tally>(&result))
      run = [&, question, tally = *tally] { scan::ListGroups(*this, *question, tally, limit, within_limit); };
    if (const auto* list = std::get_if<plan::RowList>(&result);
        list != nullptr && scan::CanList(*question, *list))
      run = [&, question, list = *list] { scan::ListRows(*this, *question, list, limit, within_limit); };
  }
  if (remote_ != nullptr && listing.sql.plan)
    run = [&] { remote_->ForEachRow(*this, *listing.sql.plan, {.limit = limit}, within_limit); };
  if (!run) {
    connection().Start(listing.sql);
    run = [&] { ForEachRow(listing.sql, listing.coverage, within_limit); };
  }
  on_start();
  if (limit.value_or(1) > 0) run();
}

void Engine::ForEachRow(const Sql& sql, Coverage coverage, const std::function<bool(const Row&)>& visit) {
  if (remote_ != nullptr && sql.plan) return remote_->ForEachRow(*this, *sql.plan, {}, visit);
  Meter meter(watch_, most_records());
  if (coverage == Coverage::kWholeStore) {
    SQLite::Statement& statement = connection().Start(sql);
    while (statement.executeStep() && visit(ReadRow(statement))) {
    }
    statement.reset();
    return;
  }
  ForEachWindow<std::vector<Row>>(
      ShareOf(kListedAtOnce),
      [&](Connection& connection, Window window) {
        meter.Advance(window.last - window.first + 1);
        std::vector<Row> rows;
        for (SQLite::Statement& statement = connection.Start(sql, window); statement.executeStep();)
          rows.push_back(ReadRow(statement));
        return rows;
      },
      [&visit](const std::vector<Row>& rows) { return std::ranges::all_of(rows, visit); });
}

std::int64_t Engine::Sum(const Sql& sql, Coverage coverage) {
  if (remote_ != nullptr) return RemoteNumber(sql);
  Meter meter(watch_, most_records());
  if (coverage == Coverage::kWholeStore) return NumberFrom(sql, connection(), {});
  const auto count = [&](Connection& connection, Window window) {
    meter.Advance(window.last - window.first + 1);
    return NumberFrom(sql, connection, window);
  };
  std::int64_t sum = 0;
  ForEachWindow<std::int64_t>(kCountingWindow, count, [&sum](std::int64_t part) {
    sum += part;
    return true;
  });
  return sum;
}

std::size_t Engine::Connect(std::int64_t windows) {
  const auto wanted = static_cast<std::size_t>(std::clamp<std::int64_t>(windows, 1, threads_));
  while (connections_.size() < wanted) {
    std::unique_ptr<store::Store> twin = store_.OpenTwin();
    if (!twin) {
      threads_ = static_cast<unsigned>(connections_.size());
      break;
    }
    AddConnection(*twin);
    twins_.push_back(std::move(twin));
  }
  return std::min(wanted, connections_.size());
}

std::vector<std::string> HouseRuleNames(const store::Store& store) {
  const std::string names = store.Setting(kHouseRulesSetting);
  if (names.empty()) return {};
  const std::vector<std::string_view> parts = Split(names, '\n');
  return {parts.begin(), parts.end()};
}

void SetHouseRuleNames(const store::Store& store, const std::vector<std::string>& names) {
  store.SetSetting(kHouseRulesSetting, Join(names, "\n"));
}

}  // namespace marcsift::query
