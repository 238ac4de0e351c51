// Questions on two shards, against a store that had the same loads. tests/query/ holds that to a reference.
#include "base/text/wording.h"
#include "query/remarks.h"
#include "tests/cluster/nodes.h"
#include "tests/query/catalog.h"
#include "tests/query/random_catalog.h"
#include "tests/query/random_question.h"

namespace marcsift::test {
namespace {

class ClusterDifferential : public OnCluster, public testing::WithParamInterface<unsigned> {};

TEST_P(ClusterDifferential, GivesTheRowsOfAStore) {
  constexpr int kQuestions = 60;
  const int batches = 1 + static_cast<int>((GetParam() + 2) % 3);
  Dice dice(GetParam());
  Dice same_dice(GetParam());
  MakeRandomCatalog(dice, batches, folder_);
  LoadRandomly(same_dice, batches, folder_, url_, Connecting());
  const std::string list = folder_.Write("list.txt", Join(kListedValues, "\n"));
  const auto store = store::Store::OpenToRead(folder_.Path("catalog.db"));
  const auto catalog = store::Store::OpenToRead(url_, Connecting());
  query::Engine local(*store);
  query::Engine remote(*catalog);
  remote.bounds() = {.window = 3, .memory = 600};
  EXPECT_NE(Sql(2, "SELECT count() FROM catalog.records"), "0\n");

  int answered = 0;
  for (int turn = 0; turn < kQuestions; ++turn) {
    const RandomQuestion random = MakeRandomQuestion(dice, batches, list);
    const std::string text =
        turn % 2 == 0
            ? WithRandomOrder(dice, random)
            : random.text + dice.Pick({" show id, ", " show id, each ", " count by "}) + random.column;
    SCOPED_TRACE(text);
    const query::ResolvedQuestion question = query::Resolve(text);
    const query::Listing listing = query::Engine::RowsOf(question);
    try {
      const Lines rows = TypedRows(local, listing);
      answered += rows.empty() ? 0 : 1;
      EXPECT_EQ(TypedRows(remote, listing), rows);
      if (turn % 5 == 0) {
        EXPECT_EQ(remote.Count(question), std::ssize(rows));
      } else if (turn % 5 == 1) {
        EXPECT_EQ(TypedRows(remote, listing, 2), TypedRows(local, listing, 2));
      } else if (turn % 5 == 2) {
        EXPECT_EQ(remote.SelectRecords(question), local.SelectRecords(question));
      } else if (turn % 5 == 3) {
        EXPECT_EQ(query::RemarksOn(question, remote).notes, query::RemarksOn(question, local).notes);
      }
    } catch (const std::exception& refusal) {
      ADD_FAILURE() << refusal.what();
    }
  }
  EXPECT_GT(answered, kQuestions / 2) << "empty answers prove little";
}

INSTANTIATE_TEST_SUITE_P(Seeded, ClusterDifferential, testing::Range(0U, Seeds(3)));

using ClusterQuestions = OnCluster;

TEST_F(ClusterQuestions, ThatSqlCannotStateOrThatCrossShardsAreAnswered) {
  folder_.Write("odd.mrk",
                "=LDR  00000nam a2200000 i 4500\n=001  991234567890123457\n=020  \\\\$a0-306-40615-2\n=050  "
                "00$aQA76.9$b.A2\n"
                "=245  14$aThe Straße: ΣΊΣΥΦΟΣ, 한국 = C++ /$bx'); DROP TABLE records; --\\t{dollar}\n=776  "
                "08$z9780306406157\n\n"
                "=LDR  00000nam a2200000 i 4500\n=001  991234567890123456\n=020  \\\\$a9780306406157\n=050  "
                "00$aQA9$b.A2\n"
                "=100  1\\$aNobody, Else\n=245  10$6880-01$a¿Qué?\n=776  08$z12$w991234567890123457\n");
  ExpectAlike("marcsift import $X examples/catalog.mrk examples/authorities.mrk odd.mrk");
  for (const char* question :
       {R"(records where 245$a contains "strasse" and 245$a contains "σισυφοσ" and 245$a contains "한")",
        R"(records where 245$b contains "x'); drop table records; --\t")",
        R"(records where 245$a like "que" or 245$a ends with "c++ /")",
        R"q(records show extract(245$a, "(?i)(\pL)\pL*"), extract(245$a, "^.|x*"))q",
        "records where 001 = 991234567890123456",
        "records where 776$z = isbn",
        "records sharing isbn show id, group, group size",
        "records sharing isbn count by group size",
        "all 776 with $w linked to (records with 050)",
        "all 7XX with $w unresolved",
        R"(records with 245 and with spec "245$a{$b}" show id, spec "100$a")",
        R"(records sharing spec "020$a/0-2")",
        "all 1XX,6XX,7XX unauthorized",
        "all 1XX,6XX,7XX variant show id, field, authorized, candidates",
        "records with 6XX authorized or with 100 ambiguous",
        "records sort by shelf(050), title",
        "all 050 count by $a sort by shelf($a)",
        "records sort by title desc show id, title, findings",
        R"(records where XXX contains "nobody, else")",
        R"(records where 001 in file "examples/ids.txt")",
        "books published before 2020 with no subjects",
        "records count by entered, language"})
    EXPECT_EQ(ExpectAlike("marcsift query $X --format jsonl " + ShellQuoted(question)).status, 0) << question;
  ExpectAlike("marcsift query $X --file examples/audit.txt");
}

TEST_F(ClusterQuestions, AreExplainedBySqlThatTheServerRuns) {
  Output("marcsift import $C examples/catalog.mrk");
  const std::string question = ShellQuoted(R"(records where 245$a contains "e" and not 245$b = "it's \")");
  const std::string count = Output("marcsift query $C --count " + question);
  EXPECT_NE(count, "0\n");
  EXPECT_EQ(Sql(1, Output("marcsift query $C --count --explain " + question)), count);
}

using SharedCluster = OnCluster;

TEST_F(SharedCluster, GpoAnswersAndComesBack) {
  REQUIRE_SHARED();
  const std::string corpus = ShellQuoted(SharedPath("corpus/gpo.mrc.zst"));
  ExpectAlike("marcsift import $X " + corpus);
  for (const auto& row : SharedTable("questions.tsv"))
    EXPECT_EQ(Output("marcsift query $C --count " + ShellQuoted(row[2])), row[1] + '\n') << row[2];
  for (const char* command :
       {"query $X 'all 650 count by $a'", "query $X 'records sort by 245$a' --limit 50",
        "query $X 'records sharing 086$a'", "query $X 'all 776 with $w unresolved'", "stats $X", "check $X"})
    ExpectAlike(std::string("marcsift ") + command + " | cksum");
  ExpectAlike("marcsift import $X --match 001 " + ShellQuoted(SharedPath("corpus/updates")) +
              "/changed_records_202605*");
  ExpectAlike("marcsift diff $X 2 | cksum; marcsift undo $X 2");
  Output("marcsift export $C | cmp - <(zstd -dc " + corpus + ')');
}

}  // namespace
}  // namespace marcsift::test
