// Random questions on random catalogs: the scans, the SQL and the evaluator against the reference.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/text/strings.h"
#include "marc/text/unicode.h"
#include "query/evaluate/evaluator.h"
#include "query/remarks.h"
#include "query/user_sql.h"
#include "tests/query/catalog.h"
#include "tests/query/random_catalog.h"
#include "tests/query/random_question.h"

namespace marcsift::test {
namespace {

using query::Coverage;

constexpr int kQuestionsPerCatalog = 125;
constexpr unsigned kThreads = 3;

// All that the reference says of one question.
struct Expected {
  Lines selection;  // record_id and field_no.
  Lines shown;      // id and the column.
  Lines each;
  Lines counts;
};

Lines Sorted(Lines lines) {
  std::ranges::sort(lines);
  return lines;
}

Expected Evaluate(const RandomQuestion& question, const reference::Entries& entries) {
  Expected expected;
  std::map<std::string, int> counts;
  for (const reference::Entry& entry : entries) {
    const std::string id = std::to_string(entry.id) + '\t';
    const auto rows = question.row_tags.empty() ? std::vector<const marc::Field*>(1)
                                                : reference::FieldsOf(entry, question.row_tags);
    for (const marc::Field* row : rows) {
      const Subject subject{&entries, &entry, row, row};
      if (!question.holds(subject)) continue;
      const reference::Texts values = question.values(subject);
      expected.selection.push_back(id +
                                   std::to_string(row != nullptr ? reference::NumberOf(entry, *row) : 0));
      expected.shown.push_back(id + Join(values, " | "));
      for (const std::string& value : values.empty() ? Lines(1) : values) expected.each.push_back(id + value);
      for (const std::string& value : std::set(values.begin(), values.end())) ++counts[value];
    }
  }
  for (const auto& [value, count] : counts) expected.counts.push_back(value + '\t' + std::to_string(count));
  return expected;
}

// Windows this small cut through every chunk, and give each of the engine's threads some of the work.
Lines RunSql(query::Engine& engine, const query::Sql& sql, Coverage coverage) {
  constexpr store::RecordId kSize = 5;
  Lines lines;
  engine.ForEachWindow<Lines>(
      coverage == Coverage::kWindow ? kSize : engine.store().NextRecordId(),
      [&sql](query::Connection& connection, query::Window window) {
        LineWriter writer;
        for (SQLite::Statement& row = connection.Start(sql, window); row.executeStep();)
          writer.Write(query::ReadRow(row));
        return writer.lines;
      },
      [&lines](const Lines& more) {
        lines.insert(lines.end(), more.begin(), more.end());
        return true;
      });
  return lines;
}

int FirstNumber(const std::string& line) { return std::stoi(line); }
int LastNumber(const std::string& line) { return std::stoi(line.substr(line.rfind('\t') + 1)); }

Lines Rows(query::Engine& engine, const std::string& question) {
  LineWriter writer;
  WriteAnswer(engine, query::Resolve(question), writer);
  return writer.lines;
}

// The scans must give the rows of the statement that `explain` prints, in its order, with a limit too.
void ExpectRowsOfSql(query::Engine& engine, const std::string& question) {
  SCOPED_TRACE(question);
  const query::ResolvedQuestion resolved = query::Resolve(question);
  const query::Listing listing = query::Engine::RowsOf(resolved);
  Lines expected =
      TypedRows(engine, {query::RowsSql(resolved.question, Coverage::kWholeStore)}, std::nullopt);
  EXPECT_EQ(TypedRows(engine, listing, std::nullopt), expected);
  EXPECT_EQ(engine.Count(resolved), std::ssize(expected));
  const std::size_t limit = 1 + question.size() % 3;
  expected.resize(std::min(expected.size(), limit));
  EXPECT_EQ(TypedRows(engine, listing, limit), expected);
}

// Lines of an id and a value, as they sort by the value. The key is the product's, but not the sorting.
Lines SortedByValue(Lines lines, bool are_numbers) {
  std::ranges::stable_sort(lines, {}, [are_numbers](const std::string& line) {
    const std::string value = line.substr(line.find('\t') + 1);
    return are_numbers ? std::string(20 - value.size(), '0') + value : marc::SortKey(value);
  });
  return lines;
}

marc::Findings FindingsOfEntry(const reference::Entry& entry) {
  marc::Findings findings;
  for (const reference::Finding& known : entry.findings) {
    findings.emplace_back(marc::Rule{known.rule, marc::ParseSeverity(known.severity).value()},
                          marc::Place{marc::Tag::Parse(known.tag).value(), known.field_no}, "");
  }
  return findings;
}

// Changes ask their questions of one record in memory. Returns whether this question can be asked so.
bool CheckEvaluator(const RandomQuestion& question, const reference::Entries& entries,
                    const Expected& expected) {
  const query::ResolvedQuestion resolved = query::Resolve(question.text + " show " + question.column);
  if (resolved.beyond_record) return false;
  query::Evaluator evaluator(std::make_shared<query::ValueLists>());
  Lines selection;
  Lines shown;
  for (const reference::Entry& entry : entries) {
    const marc::Findings findings = FindingsOfEntry(entry);
    const std::function<const marc::Findings&()> find = [&]() -> const marc::Findings& { return findings; };
    query::AskedRecord subject{
        .record = &entry.record, .findings = &find, .id = entry.id, .batch = entry.batch};
    const std::string id = std::to_string(entry.id) + '\t';
    for (const std::size_t row : evaluator.RowsOf(resolved.question, subject)) {
      if (row > 0) subject.row = subject.PlaceAt(row - 1);
      selection.push_back(id + std::to_string(row));
      shown.push_back(id + Join(evaluator.ValuesOf(resolved.question.show.front().operand, subject), " | "));
    }
  }
  EXPECT_EQ(selection, expected.selection) << "in memory";
  EXPECT_EQ(shown, expected.shown) << "in memory";
  return true;
}

class Differential : public testing::TestWithParam<unsigned> {
 protected:
  // Every question is counted and selected, and takes its turn at one of the other ways to be answered.
  void Check(query::Engine& engine, const RandomQuestion& question, const Expected& expected,
             int turn) const {
    const query::ResolvedQuestion resolved = query::Resolve(question.text);
    const Coverage coverage = query::Engine::CoverageOf(resolved);
    EXPECT_EQ(engine.Count(resolved), std::ssize(expected.selection));
    EXPECT_EQ(Sorted(RunSql(engine, query::SelectionSql(resolved.question, coverage), coverage)),
              Sorted(expected.selection));

    Lines selected;
    engine.ForEachSelected(resolved, [&selected](store::RecordId id, std::size_t field_no) {
      selected.push_back(std::to_string(id) + '\t' + std::to_string(field_no));
    });
    EXPECT_EQ(Sorted(selected), Sorted(expected.selection));

    const std::string show = question.text + " show id, " + question.column;
    // `sharing` puts its groups together.
    const auto in_order = [&](const Lines& lines) {
      return Contains(question.text, "sharing") ? Sorted(lines) : lines;
    };
    switch (turn % 6) {
      case 0: {
        const query::Listing listing = query::Engine::RowsOf(query::Resolve(show));
        EXPECT_EQ(in_order(RunSql(engine, listing.sql, listing.coverage)), in_order(expected.shown));
        break;
      }
      case 1: {
        LineWriter writer;
        RunUserSql(engine, query::RowsSql(query::Resolve(show).question, Coverage::kWholeStore).Inlined(),
                   writer);
        EXPECT_EQ(in_order(writer.lines), in_order(expected.shown));
        break;
      }
      case 2: {
        const Lines counts = Rows(engine, question.text + " count by " + question.column);
        EXPECT_EQ(Sorted(counts), Sorted(expected.counts));
        EXPECT_TRUE(std::ranges::is_sorted(counts, std::greater(), LastNumber));
        break;
      }
      case 3: {
        const std::string each = question.text + " show id, each " + question.column;
        EXPECT_EQ(in_order(Rows(engine, each)), in_order(expected.each));
        // A line does not tell an empty value from none.
        const auto has_no_text = [](const std::string& line) { return line.ends_with('\t'); };
        Lines sorted = Rows(engine, each + " sort by " + question.column);
        Lines wanted = expected.each;
        std::erase_if(sorted, has_no_text);
        std::erase_if(wanted, has_no_text);
        const bool are_numbers = query::Resolve(each).question.show.back().operand.IsNumeric();
        EXPECT_EQ(in_order(sorted), in_order(SortedByValue(wanted, are_numbers)));
        EXPECT_EQ(in_order(Rows(engine, show)), in_order(expected.shown));
        break;
      }
      case 4: {
        // The reference has no collation, so the exact order is checked with a number as the key.
        EXPECT_EQ(Sorted(Rows(engine, show + " sort by " + question.column)), Sorted(expected.shown));
        Lines descending = expected.shown;
        std::ranges::stable_sort(descending, std::greater(), FirstNumber);
        EXPECT_EQ(in_order(Rows(engine, show + " sort by id desc")), in_order(descending));
        break;
      }
      default:
        query::RemarksOn(resolved, engine);
        EXPECT_EQ(Rows(engine, question.text).size(), expected.selection.size());
        if (batches_ == 1 && !Contains(show, "in batch")) {
          EXPECT_EQ(in_order(RowsFromFile(folder_.Path("batch1.mrc"), show)), in_order(expected.shown));
        }
    }
  }

  ScratchFolder folder_;
  int batches_ = 1 + static_cast<int>(GetParam() % 3);
};

TEST_P(Differential, EngineAgreesWithReference) {
  Dice dice(GetParam());
  const reference::Entries entries = MakeRandomCatalog(dice, batches_, folder_);
  const std::string list = folder_.Write("list.txt", Join(kListedValues, "\n"));
  const std::unique_ptr<store::Store> store = store::Store::OpenToRead(folder_.Path("catalog.db"));
  query::Engine engine(*store, GetParam() % 4 == 0 ? 1 : kThreads);
  // Small windows give each thread some, and with little memory, sorts and groups go through files.
  if (GetParam() % 4 != 1) engine.bounds().window = 3;
  if (GetParam() % 4 == 2) engine.bounds().memory = 600;
  std::vector<query::ResolvedQuestion> audit;
  std::vector<std::int64_t> counts;
  int answered = 0;
  int asked_in_memory = 0;
  for (int turn = 0; turn < kQuestionsPerCatalog && !HasFailure(); ++turn) {
    const RandomQuestion question = MakeRandomQuestion(dice, batches_, list);
    SCOPED_TRACE(question.text + "\n  with the column " + question.column);
    const Expected expected = Evaluate(question, entries);
    try {
      Check(engine, question, expected, turn);
      ExpectRowsOfSql(engine, WithRandomOrder(dice, question));
      audit.push_back(query::Resolve(question.text));
      counts.push_back(std::ssize(expected.selection));
      asked_in_memory += CheckEvaluator(question, entries, expected) ? 1 : 0;
      answered += expected.selection.empty() ? 0 : 1;
    } catch (const std::exception& refusal) {
      ADD_FAILURE() << refusal.what();
    }
  }
  ExpectRowsOfSql(engine, "all XXX count by tag");
  EXPECT_EQ(engine.CountEach(audit), counts);
  EXPECT_GT(answered, HasFailure() ? -1 : kQuestionsPerCatalog / 2) << "empty answers prove little";
  EXPECT_GT(asked_in_memory, HasFailure() ? -1 : kQuestionsPerCatalog / 2);
}

INSTANTIATE_TEST_SUITE_P(Seeded, Differential, testing::Range(0U, Seeds(24)));

}  // namespace
}  // namespace marcsift::test
