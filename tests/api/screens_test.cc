// The operations that a screen is built on: each thing that it shows leads to just what it counts.
#include <gmock/gmock.h>

#include <filesystem>

#include "marcsift/api.h"
#include "tests/support/files.h"

namespace marcsift::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Values that a question cannot name in the usual way, links of each kind, and a decomposed é.
constexpr std::string_view kAwkwardRecords =
    "=LDR  00000nam#a2200000 i 4500\n=001   spaced \n=003  XxHbr\n=008  200101s2020####xx\n=010  \\\\$an "
    "78-890351\n"
    "=035  \\\\$a(OCoLC)ocm00000077\n=245  10$aCafe\xCC\x81 \"quoted\" (a+b)$bcosts {dollar}5\n=650  "
    "\\7$a$2a#b\n=650  \\0$a  \n\n"
    "=LDR  00000nzm a2200000 i 4500\n=001  odd\n=500  \\\\$aNo title\n\n"
    "=LDR  00000nx  a2200000 i 4500\n=001  held\n=004  spaced\n=852  \\\\$bMain\n";

class Screens : public testing::Test {
 protected:
  Screens() {
    api::Import({.store = store, .files = {SourcePath("examples/catalog.mrk")}});
    api::Import({.store = store, .files = {SourcePath("examples/authorities.mrk")}});
    api::Import({.store = store, .files = {folder.Write("awkward.mrk", kAwkwardRecords)}});
    awkward = api::Page({{store}, "records in batch 3"}).rows.at(0).record;
  }

  std::int64_t CountOf(const std::string& question) const {
    return api::Query({.source = {store}, .question = question, .count = true}).rows;
  }
  api::EditResult Retype(const std::string& from, const std::string& to) const {
    std::string text = api::Show({store, awkward}).text.value();
    return api::Retype({{.source = {store}}, awkward, text.replace(text.find(from), from.size(), to)});
  }
  std::string Exported() const {
    api::Export({.source = {store}, .path = folder.Path("all.mrc")});
    return ReadFile(folder.Path("all.mrc"));
  }

  ScratchFolder folder;
  std::string store = folder.Path("catalog.db");
  std::int64_t awkward = 0;
};

TEST_F(Screens, EveryBarAndProblemSelectsWhatItCounts) {
  for (const char* batch : {"", "1", "3"}) {
    const api::HealthResult health = api::Health({store, batch});
    std::vector<api::HealthBar> bars = health.health;
    for (const api::HealthChart& chart : health.charts)
      bars.insert(bars.end(), chart.bars.begin(), chart.bars.end());
    for (const api::HealthProblem& problem : health.problems) {
      bars.push_back({problem.rule, problem.records, problem.question});
      const std::string change =
          problem.change + (problem.reach == api::FixReach::kNone ? "delete record" : "");
      EXPECT_EQ(api::Edit({{.source = {store}, .dry_run = true}, {.changes = {change}}}).selected,
                problem.records)
          << change;
    }
    EXPECT_GT(bars.size(), 20);
    for (const api::HealthBar& bar : bars) EXPECT_EQ(CountOf(bar.question), bar.records) << bar.question;
  }
}

TEST_F(Screens, EveryRowOfASurveyLeadsToWhatItCounts) {
  std::vector<std::string> surveys{"all 650 count by $a, $2",
                                   "records count by LDR/08, material",
                                   "records count by 008/15-17",
                                   "records count by country",
                                   "records with 650 where ind2 = \"7\" or with 773 count by language",
                                   "all 245 contains \"a\" count by ind1, ind2",
                                   "all 245 contains \"caf\" or $b count by ind2",
                                   "records with 856 with $u count by count(650), entered",
                                   "records count by isbn",
                                   "all 6XX count by tag, 650$2",
                                   "records count by rule",
                                   "all 245 count by field",
                                   "records count by title sort by title",
                                   "top 3 publishers",
                                   "records count by 245",
                                   "records count by year(264$c), batch"};
  for (const api::ReadyQuestion& ready : api::ReadyQuestions()) surveys.push_back(ready.question);
  int drilled = 0;
  for (const std::string& survey : surveys) {
    const api::PageResult page = api::Page({{store}, survey});
    for (const api::PageRow& row : page.is_survey ? page.rows : std::vector<api::PageRow>()) {
      SCOPED_TRACE(survey + ": " + testing::PrintToString(row.cells));
      EXPECT_EQ(std::to_string(CountOf(api::DrillDown({{store}, survey, row.cells}))), row.cells.back());
      ++drilled;
    }
  }
  EXPECT_GT(drilled, 150);
  EXPECT_EQ(api::DrillDown({{store}, "all 650 count by ind1", {" ", std::to_string(CountOf("all 650"))}}),
            "all 650 where ind1 = \"#\"");
  EXPECT_THAT(ErrorOf([&] {
                api::DrillDown({{store}, "all 650 count by ind1", {" ", "999"}});
              }),
              HasSubstr("no question was found"));
}

TEST_F(Screens, PagesFollowEachOtherAndKnowTheirRecords) {
  const std::string question = "all 650,651 where $a sort by $a descending show each $a, tag";
  const api::PageResult whole = api::Page({{store}, question});
  EXPECT_EQ(whole.selection, "all 650,651 where $a");
  EXPECT_EQ(whole.output, "show each $a, tag");
  EXPECT_EQ(whole.order, "sort by $a descending");
  EXPECT_FALSE(whole.has_more);
  ASSERT_EQ(std::ssize(whole.rows), CountOf(question));
  for (std::size_t i = 0; i < whole.rows.size(); ++i) {
    const api::PageResult one = api::Page({{store}, question, static_cast<std::int64_t>(i), 1});
    ASSERT_EQ(one.rows.size(), 1);
    EXPECT_EQ(one.rows[0].cells, whole.rows[i].cells);
    EXPECT_EQ(one.has_more, i + 1 < whole.rows.size());
  }
  EXPECT_EQ(api::Page({{store}, "records where 001 = \"ex0004\" show title"}).rows.at(0).record, 4);
  EXPECT_EQ(api::Page({{store}, "top 2 publishers"}).rows.size(), 2);
}

TEST_F(Screens, ARecordHasTheStandardsWordsAndIts880BesideItsPartner) {
  const api::ShowResult record = api::Show({store, 9});
  const auto field = [&record](std::string_view tag) {
    return *std::ranges::find(record.fields, tag, &api::ShownField::tag);
  };
  EXPECT_EQ(field("880").partner, field("245").number);
  EXPECT_EQ(field("880").subfields.at(1).label, "Title");
  EXPECT_EQ(field("245").codes.at(0).meaning, "No added entry");
  const std::vector<api::ShownCode> fixed = field("008").codes;
  EXPECT_EQ(std::ranges::find(fixed, "/35-37", &api::ShownCode::part)->meaning, "Chinese");
  EXPECT_EQ(std::ranges::find(fixed, "/33", &api::ShownCode::part)->label, "Literary form");
}

TEST_F(Screens, LinksFindWhatQuestionsDo) {
  for (const char* link : {"spaced", "(XxHbr)spaced", "(OCoLC)77", "(OCoLC)ocm00000077", "(DLC)n  78890351 "})
    EXPECT_THAT(api::FollowLink({store, "776", link}), ElementsAre(awkward)) << link;
  for (const char* link : {"Spaced", "(Other)spaced", "77", "", "()"})
    EXPECT_THAT(api::FollowLink({store, "776", link}), IsEmpty()) << link;
  EXPECT_THAT(api::FollowLink({store, "004", "spaced"}), ElementsAre(awkward));
  EXPECT_THAT(api::FollowLink({store, "004", "held"}), IsEmpty());
  EXPECT_EQ(CountOf(api::Show({store, awkward}).linked_from), 1);
}

TEST_F(Screens, RetypingChangesOnlyTheLinesThatDiffer) {
  const std::string before = Exported();
  EXPECT_EQ(Retype("245", "245").batch, std::nullopt);
  EXPECT_EQ(Retype("\n650", "\n590 ## $a Worth {dollar}5, or $5 XxHbr\n650").batch, 4);
  const api::ShowResult record = api::Show({store, awkward});
  ASSERT_EQ(record.history.at(0).difference.lines.size(), 1);
  EXPECT_EQ(record.history[0].difference.lines[0].text, "590 ## $a Worth $5, or $5 XxHbr");
  EXPECT_THAT(Exported(), HasSubstr("Cafe\xCC\x81"));
  EXPECT_EQ(Retype("nam", "cam").changed, 1);
  EXPECT_EQ(CountOf("records in batch 5 and LDR/05 = \"c\""), 1);
  for (const char* batch : {"5", "4"}) api::Undo({store, batch});
  EXPECT_EQ(Exported(), before);
}

TEST_F(Screens, RetypingRefusesWhatItWouldHaveToGuess) {
  EXPECT_THAT(ErrorOf([&] { Retype("\n003", "\nand so on\n003"); }),
              HasSubstr(":3: this line is not a field"));
  EXPECT_THAT(ErrorOf([&] { Retype("nam", "na"); }), HasSubstr("a leader has 24"));
  EXPECT_THAT(ErrorOf([&] { Retype("LDR 0", "LDR 9"); }), HasSubstr("worked out"));
  EXPECT_THAT(ErrorOf([&] {
                api::Retype({{.source = {store}}, awkward, "245 10 $a Alone"});
              }),
              HasSubstr("needs its LDR"));
  const std::string text = api::Show({store, awkward}).text.value();
  Retype("nam", "cam");
  EXPECT_THAT(ErrorOf([&] {
                api::Retype({{.source = {store}}, awkward, text, text});
              }),
              HasSubstr("another change has altered"));
}

TEST_F(Screens, EveryWriteRefusesAStoreInAnotherState) {
  const Context earlier{.required_state = api::Status({store}).state};
  const api::EditRequest edit{{.source = {store}}, {.changes = {"records then add \"590 ##$aSeen\""}}};
  EXPECT_EQ(api::Edit(edit, earlier).batch, 4);
  const std::string state = api::Status({store}).state;
  const api::ImportRequest load{.store = store, .files = {SourcePath("examples/vendor.mrk")}};
  const auto outdated = HasSubstr("has changed since the preview");
  EXPECT_THAT(ErrorOf([&] { api::Edit(edit, earlier); }), outdated);
  EXPECT_THAT(ErrorOf([&] { api::Import(load, earlier); }), outdated);
  EXPECT_THAT(ErrorOf([&] { api::Undo({store, "4"}, earlier); }), outdated);
  EXPECT_THAT(ErrorOf([&] { api::Check({.source = {store}, .save = true}, earlier); }), outdated);
  EXPECT_THAT(ErrorOf([&] { api::Import(load, {.required_state = ""}); }), outdated);
  EXPECT_EQ(api::Status({store}).state, state);
  std::filesystem::remove(store);
  EXPECT_THAT(ErrorOf([&] { api::Import(load, earlier); }), outdated);
  EXPECT_EQ(api::Status({store}).state, "");
}

TEST_F(Screens, ADryRunOfALoadAndOfItsUndoForetellThem) {
  std::vector<api::LoadedRecord> foretold;
  api::ImportRequest load{
      .store = store, .files = {SourcePath("examples/vendor.mrk")}, .dry_run = true, .match = {"001"}};
  load.on_record = [&foretold](const api::LoadedRecord& loaded) { foretold.push_back(loaded); };
  api::Import(load);
  api::Import({.store = store, .files = load.files, .match = {"001"}});
  ASSERT_EQ(foretold.size(), 3);
  EXPECT_EQ(foretold[2].fate, api::Fate::kDeleted);
  const api::DiffPageResult page = api::DiffPage({store, "4", 0, 1});
  EXPECT_EQ(page.total, 3);
  EXPECT_EQ(page.records.at(0).lines.size(), foretold[0].record.lines.size());
  EXPECT_TRUE(api::Show({store, foretold[2].record.id}).is_deleted);
  for (const bool dry_run : {true, false}) {
    const api::UndoResult undone = api::Undo({store, "4", dry_run});
    EXPECT_EQ(std::pair(undone.removed, undone.restored), (std::pair<std::int64_t, std::int64_t>(1, 2)));
  }
}

}  // namespace
}  // namespace marcsift::test
