#include "base/error.h"
#include "batch/recheck.h"
#include "store/record_fetcher.h"
#include "tests/import/test_catalog.h"

namespace marcsift::test {
namespace {

using import::LoadOptions;

using testing::ElementsAre;
using testing::HasSubstr;

TEST(PublicTables, HoldTheRecordInNfcWithFlagsOrEdUpwards) {
  TestCatalog catalog;
  catalog.Load(
      Book("001 {space}a1{space}\n008 240101s2024####xx############000#0#eng#d\n245 00 $a Cafe\u0301{space} "
           "$a Two\n440 #0 $a Series"));
  EXPECT_THAT(
      catalog.Column(
          "SELECT json_array(id, batch_id, control_number, leader, kind, material, flags & 6) FROM records"),
      ElementsAre(R"([1,1,"a1","00000nam a2200000 i 4500","bibliographic","book",6])"));
  EXPECT_THAT(catalog.Column("SELECT json_array(field_no, tag, ind1, ind2, value, flags & 6) FROM fields "
                             "WHERE tag <> '008' ORDER BY field_no"),
              ElementsAre(R"([1,"001",null,null," a1 ",0])", R"([3,"245","0","0",null,4])",
                          R"([4,"440"," ","0",null,2])"));
  EXPECT_THAT(catalog.Column("SELECT json_array(field_no, subfield_no, tag, code, value, flags & 6) FROM "
                             "subfields ORDER BY field_no, subfield_no"),
              ElementsAre("[3,1,\"245\",\"a\",\"Caf\u00e9 \",0]", R"([3,2,"245","a","Two",4])",
                          R"([4,1,"440","a","Series",0])"));
  EXPECT_THAT(catalog.Column("SELECT json_array(field_no, subfield_no, tag, rule, severity) FROM findings "
                             "WHERE severity <> 'notice'"),
              ElementsAre(R"([3,2,"245","repeated-subfield","error"])",
                          R"([4,null,"440","obsolete-field","warning"])"));
  EXPECT_THAT(catalog.Export(), HasSubstr("Cafe\u0301 "));
}

TEST(Store, KeepsWhatArrivedAndGivesASoundRecordBackAsItCame) {
  // The directory lists the fields in another order than the data has them.
  const std::string unordered =
      "00063nam a2200049 i 45e0001000300010245001000000\x1E"
      "00\x1F"
      "aTitle\x1E"
      "a1\x1E\x1D";
  std::string damaged = unordered;
  damaged.replace(0, 5, "00060");
  TestCatalog catalog;
  catalog.Load(unordered + damaged);
  EXPECT_EQ(catalog.Export(), unordered +
                                  "00063nam a2200049 i 45e0001000300000245001000003\x1E"
                                  "a1\x1E"
                                  "00\x1F"
                                  "aTitle\x1E\x1D");
  const auto store = store::Store::OpenToRead(catalog.path);
  store::RecordFetcher fetcher(store->db());
  EXPECT_EQ(fetcher.Arrival(fetcher.Locate(2).value()), damaged);
}

TEST(Store, DoesNotDependOnTheNumberOfThreads) {
  std::string file;
  for (int i = 0; i < 9000; ++i)
    file += Book("001 " + std::to_string(i) + "\n650 #" + std::to_string(i % 10) + " $a Tides.");
  const auto content = [&file](unsigned threads) {
    TestCatalog catalog;
    catalog.Load(file, {.threads = threads});
    return catalog.Column(
        "SELECT json_array(id, chunk, pack, slot, flags) FROM records UNION ALL SELECT hex(texts) FROM packs "
        "UNION ALL SELECT json_array(run, record_id, field_no, flags) FROM field_rows");
  };
  EXPECT_TRUE(content(1) == content(4));
}

TEST(Store, AReaderSeesTheStateBeforeALoadInProgress) {
  TestCatalog catalog;
  catalog.Load(Book("001 a1"));
  std::vector<std::int64_t> seen;
  LoadOptions options;
  options.on_outcome = [&](const import::Outcome&) { seen.push_back(catalog.Count("records")); };
  catalog.Load(Book("001 a2") + Book("001 a3"), options);
  EXPECT_THAT(seen, ElementsAre(1, 1));
  EXPECT_EQ(catalog.Count("records"), 3);
  EXPECT_FALSE(std::filesystem::exists(catalog.path + "-wal"));
  EXPECT_THAT(catalog.Column("PRAGMA journal_mode"), ElementsAre("delete"));
}

class HouseRules : public testing::Test {
 protected:
  LoadOptions With(const std::string& toml) const {
    return {.profile = {.profiles = {catalog_.folder.Write("house.toml", toml)}}};
  }

  TestCatalog catalog_;
  const std::string rules_ = R"(
[[rule]]
name = "plain-http"
severity = "error"
question = 'all 856 where $u starts with "http:"'
message = "Use https."

[[waive]]
rule = "plain-http"
question = 'records with 590'

[[waive]]
rule = "bad-indicator"
question = 'all 650 with $5'
)";
  const std::string records_ =
      Book("001 a1\n650 #9 $a A $5 XX\n650 #9 $a B\n856 40 $u https://a\n856 40 $u http://b") +
      Book("001 a2\n590 ## $a Local.\n856 40 $u http://c");
};

TEST_F(HouseRules, MaySearchAllFieldsAndBeNamedAsAKeyword) {
  const std::string rule =
      "[[rule]]\nname = 'title'\nquestion = 'records where XXX contains \"local\"'\nmessage = 'Ours.'";
  LoadOptions options = With(rule);
  options.reject = {"records flagged title and with 856"};
  EXPECT_EQ(catalog_.Load(records_, options).fates[store::Fate::kSetAside], 1);
}

TEST_F(HouseRules, QuestionsFlagAndWaiveAndAreRemembered) {
  EXPECT_EQ(catalog_.Load(records_, With(rules_)).waived, 2);
  EXPECT_THAT(
      catalog_.Column(
          "SELECT json_array(record_id, field_no, tag, message) FROM findings WHERE rule = 'plain-http'"),
      ElementsAre(R"([1,5,"856","Use https."])"));
  EXPECT_EQ(catalog_.Count("all 856 flagged error"), 1);
  EXPECT_EQ(catalog_.Count("all 650 flagged bad-indicator"), 1);
  std::filesystem::remove(catalog_.folder.Path("house.toml"));
  catalog_.Load(Book("001 a3\n856 40 $u http://d"));
  EXPECT_EQ(catalog_.Count("records flagged plain-http"), 2);
}

TEST_F(HouseRules, RecheckingGivesWhatLoadingWouldEvenAfterAnUndo) {
  const std::string everything =
      "SELECT json_array(id, flags) FROM records UNION ALL SELECT json_array(record_id, field_no, flags) "
      "FROM fields UNION ALL "
      "SELECT json_array(record_id, field_no, subfield_no, flags) FROM subfields UNION ALL "
      "SELECT json_array(record_id, field_no, rule, message) FROM findings ORDER BY 1";
  TestCatalog direct;
  direct.Load(records_, With(rules_));
  catalog_.Load(records_);
  catalog_.Load(Book("001 a1"), {.match = {"001"}});
  catalog_.Load("", With(rules_));
  catalog_.Undo(2);
  EXPECT_EQ(catalog_.Column(everything), direct.Column(everything));
}

TEST_F(HouseRules, AMistakeInAQuestionNamesItsLine) {
  EXPECT_THAT(
      [&] {
        catalog_.Load(records_,
                      With("[[rule]]\nname = 'x'\nmessage = 'y'\nquestion = 'records sharing isbn'\n"));
      },
      testing::ThrowsMessage<Error>(testing::ContainsRegex("house.toml:4: .*one record alone")));
}

}  // namespace
}  // namespace marcsift::test
