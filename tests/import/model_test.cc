// Random loads, undos and droppings of history, against a plain model.
#include <fmt/core.h>

#include <map>
#include <optional>
#include <random>

#include "import/read_loop.h"
#include "marc/error.h"
#include "tests/import/test_catalog.h"

namespace marcsift::test {
namespace {

using import::LoadOptions;

using import::OnMatch;
using store::Fate;

struct ModelRecord {
  int key = 0;
  std::vector<int> notes;
  std::int64_t batch = 0;  // That last changed it.

  std::string Text(char status = 'n') const {
    std::string fields = fmt::format("001 k{}", key);
    for (const int note : notes) fields += fmt::format("\n500 ## $a {}", note);
    return Book(fields, status);
  }
};

class Model {
 public:
  void BeginBatch() { before_.emplace_back(std::map<int, std::optional<ModelRecord>>()); }

  Fate Load(ModelRecord incoming, bool deletes, const LoadOptions& options) {
    incoming.batch = std::ssize(before_);
    std::vector<int> matches;
    for (const auto& [id, record] : records_) {
      if (record.key == incoming.key && !options.match.empty()) matches.push_back(id);
    }
    if (matches.size() > 1) return Fate::kSetAside;
    if (deletes) return matches.empty() ? Fate::kSkipped : Change(matches[0], std::nullopt, Fate::kDeleted);
    if (matches.empty() ? options.on_miss == import::OnMiss::kSkip : options.on_match == OnMatch::kSkip)
      return Fate::kSkipped;
    if (matches.empty() || options.on_match == OnMatch::kAdd)
      return Change(next_id_++, incoming, Fate::kAdded);
    const ModelRecord& stored = records_[matches[0]];
    if (options.on_match == OnMatch::kMerge) {
      std::vector<int> merged = stored.notes;
      for (const int note : incoming.notes) {
        if (std::ranges::count(merged, note) == 0) merged.push_back(note);
      }
      incoming.notes = merged;
    }
    return incoming.notes == stored.notes ? Fate::kUnchanged : Change(matches[0], incoming, Fate::kReplaced);
  }

  // Returns whether it can be done.
  bool Undo(std::size_t batch) {
    auto& changes = before_[batch - 1];
    if (!changes) return false;
    for (std::size_t later = batch; later < before_.size(); ++later) {
      for (const auto& [id, was] : before_[later].value_or(Changes())) {
        if (was && was->batch == static_cast<std::int64_t>(batch)) return false;
      }
    }
    for (const auto& [id, was] : *changes) was ? void(records_[id] = *was) : void(records_.erase(id));
    changes.reset();
    return true;
  }

  void DropHistory(std::size_t last) { std::fill_n(before_.begin(), last, std::nullopt); }
  std::size_t batches() const { return before_.size(); }
  const std::map<int, ModelRecord>& records() const { return records_; }

 private:
  using Changes = std::map<int, std::optional<ModelRecord>>;

  Fate Change(int id, const std::optional<ModelRecord>& record, Fate fate) {
    before_.back()->try_emplace(id, records_.contains(id) ? std::optional(records_[id]) : std::nullopt);
    record ? void(records_[id] = *record) : void(records_.erase(id));
    return fate;
  }

  std::map<int, ModelRecord> records_;
  std::vector<std::optional<Changes>> before_;  // For each batch that can be undone.
  int next_id_ = 1;
};

void ExpectSame(const TestCatalog& catalog, const Model& model) {
  std::string text;
  std::vector<std::string> notes;
  std::vector<std::string> batches;
  for (const auto& [id, record] : model.records()) {
    text += record.Text();
    batches.push_back(std::to_string(record.batch));
    for (const int note : record.notes) notes.push_back(std::to_string(note));
  }
  EXPECT_EQ(catalog.Export("text"), text);
  EXPECT_EQ(catalog.Column("SELECT value FROM subfields ORDER BY record_id, field_no"), notes);
  EXPECT_EQ(catalog.Column("SELECT batch_id FROM records ORDER BY id"), batches);
  EXPECT_EQ(catalog.Count("all 500"), std::ssize(notes));
  EXPECT_EQ(catalog.Count("all 500 where $a = '1'"), std::ranges::count(notes, "1"));
  EXPECT_EQ(catalog.Column("SELECT record_id FROM findings WHERE tag = '245'").size(), batches.size());
}

class RandomHistory : public testing::TestWithParam<unsigned> {
 protected:
  int Below(std::size_t count) { return static_cast<int>(random_() % count); }

  void Load() {
    LoadOptions options{.threads = 1U + Below(2)};
    if (Below(5) > 0) {
      options.match = {"001"};
      options.on_match = static_cast<OnMatch>(Below(2) == 0 ? 0 : Below(4));
      options.on_miss = Below(5) == 0 ? import::OnMiss::kSkip : import::OnMiss::kAdd;
      options.deletes_all = Below(10) == 0;
    }
    model_.BeginBatch();
    std::string file;
    store::FateCounts expected;
    for (int count = 1 + Below(6); count > 0; --count) {
      ModelRecord record{Below(20)};
      for (int notes = Below(3); notes > 0; --notes) record.notes.push_back(Below(3));
      const bool is_marked = !options.match.empty() && Below(6) == 0;
      file += record.Text(is_marked ? 'd' : 'n');
      ++expected[model_.Load(record, is_marked || options.deletes_all, options)];
    }
    options.dry_run = true;
    EXPECT_EQ(catalog_.Load(file, options).fates.by_fate, expected.by_fate);
    options.dry_run = false;
    EXPECT_EQ(catalog_.Load(file, options).fates.by_fate, expected.by_fate);
  }

  void Undo() {
    const int batch = static_cast<int>(model_.batches()) - Below(std::min<std::size_t>(model_.batches(), 6));
    if (model_.Undo(batch)) return catalog_.Undo(batch);
    EXPECT_THROW(catalog_.Undo(batch), Error);
  }

  void DropHistory() {
    const int last = 1 + Below(model_.batches());
    model_.DropHistory(last);
    const auto store = store::Store::OpenToWrite(catalog_.path);
    store::DropHistory(*store, last);
    store->Commit();
  }

  std::mt19937 random_{GetParam()};
  Model model_;
  TestCatalog catalog_;
};

TEST_P(RandomHistory, AgreesWithTheModel) {
  Load();
  for (int step = 0; step < 40 && !HasFailure(); ++step) {
    SCOPED_TRACE(step);
    const int choice = Below(20);
    choice < 12 ? Load() : (choice < 19 ? Undo() : DropHistory());
    ExpectSame(catalog_, model_);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomHistory, testing::Range(1U, 7U));

TEST(History, ALoadThatReplacesItsOwnEarlierChunksIsUndoneWhole) {
  TestCatalog catalog;
  catalog.Load(ModelRecord{0, {9}}.Text());
  const std::string before = catalog.Export();
  const int count = import::kBlockRecords + 10;
  std::string file;
  for (const int note : {1, 2}) {
    for (int key = 0; key < count; ++key) file += ModelRecord{key, {note}}.Text();
  }
  EXPECT_THAT(catalog.Load(file, {.threads = 2, .dry_run = true, .match = {"001"}}),
              HasFates(count - 1, count + 1, 0, 0, 0, 0));
  EXPECT_THAT(catalog.Load(file, {.threads = 2, .match = {"001"}}),
              HasFates(count - 1, count + 1, 0, 0, 0, 0));
  EXPECT_EQ(catalog.Count("all 500"), count);
  EXPECT_EQ(catalog.Count("all 500 where $a = '2'"), count);
  catalog.Undo(2);
  EXPECT_EQ(catalog.Export(), before);
  EXPECT_THAT(catalog.Column("SELECT count(*) FROM subfield_rows"), testing::ElementsAre("1"));
}

}  // namespace
}  // namespace marcsift::test
