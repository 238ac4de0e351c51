// Import, ask and export, as a user runs them.
#include <gmock/gmock.h>

#include "base/text/strings.h"
#include "cli/progress_line.h"
#include "tests/support/program.h"

namespace marcsift::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class MainJob : public testing::Test, protected Workspace {
 protected:
  using Workspace::Run;

  void SetUp() override { summary_ = Output("marcsift import c.db examples/catalog.mrk"); }
  std::string summary_;
};

TEST_F(MainJob, TheSummaryGivesCountsAndACommandThatWorks) {
  EXPECT_THAT(summary_, AllOf(HasSubstr("11 records read; 11 added"), HasSubstr("3 records have errors"),
                              HasSubstr("bad-indicator")));
  const RunResult listed = Run(summary_.substr(summary_.find("marcsift check")));
  EXPECT_EQ(listed.status, 1);
  EXPECT_THAT(listed.out, testing::ContainsRegex("9 +ex0009 +error +bad-indicator +650 ind2"));
}

TEST_F(MainJob, ARowNamesItsRecordAndShowsTheField) {
  const RunResult result = Run("marcsift query c.db 'all 773 without $t'");
  EXPECT_EQ(
      result.out,
      "id  001     title                        field\n"
      "--  ------  ---------------------------  ---------------------------------------------------------\n"
      " 4  ex0004  Counting seals from the air  773 0# $g Vol. 35, no. 1 (2022), p. 3-17 $w (XxHbr)ex0002\n"
      " 5  ex0005  A ferryman's ledger.         773 0# $a Pier Society. $g p. 88-102 $w (XxHbr)ex0099\n");
  EXPECT_EQ(result.err, "2 fields\n");
}

TEST_F(MainJob, AFileOrStandardInputAnswersAsItsStoreDoes) {
  for (const std::string question :
       {"'records with 336 from multiple sources'", "'all XXX flagged'", "'all 773 with $w unresolved'"}) {
    const std::string expected = Output("marcsift query c.db " + question);
    EXPECT_THAT(expected, HasSubstr("ex000"));
    EXPECT_EQ(Output("marcsift query examples/catalog.mrk " + question), expected);
    EXPECT_EQ(Output("marcsift export c.db --format xml | gzip | marcsift query - " + question), expected);
  }
}

TEST_F(MainJob, EveryRecordFormatLoadsBackToTheSameRecords) {
  const std::string expected = Output("marcsift export c.db");
  for (const std::string extension : {"mrc", "xml", "json", "jsonl", "mrk", "txt", "aleph"}) {
    Output("marcsift export c.db -o out." + extension);
    EXPECT_EQ(Output("marcsift export out." + extension), expected) << extension;
  }
  EXPECT_EQ(Output("marcsift export c.db --output-encoding marc8 | marcsift query - 'records where LDR/09 = "
                   "\"#\" and 880$a = \"臺灣的燈塔.\"' --count"),
            "1\n");
  EXPECT_EQ(Output("marcsift export c.db | yaz-marcdump /dev/stdin | grep -c '^001'"), "11\n");
}

TEST_F(MainJob, ExportSelectsTrimsAndSplits) {
  EXPECT_EQ(
      Output(
          "marcsift export c.db 'all 773 without $t' --format text --keep 001,7XX --drop 773 | grep -v LDR"),
      "001 ex0004\n\n001 ex0005\n\n");
  Output("marcsift export c.db --split 4 -o part.xml");
  EXPECT_THAT(Files(), ElementsAre("c.db", "part-001.xml", "part-002.xml", "part-003.xml"));
  EXPECT_EQ(Output("xmllint --noout part-*.xml && marcsift query part-003.xml records --count"), "3\n");
}

TEST_F(MainJob, SaysWhereRowsWereWritten) {
  EXPECT_EQ(Run("marcsift query c.db records -o all.xlsx").err, "11 rows written to all.xlsx\n");
  for (const char* command :
       {"query c.db records --count", "query c.db --file examples/audit.txt", "check c.db --list",
        "stats c.db", "batches c.db", "diff c.db 1", "sql c.db 'SELECT 1'"}) {
    const std::string start = std::string("marcsift ") + command;
    EXPECT_THAT(Run(start + " -o out.csv").err, HasSubstr(" written to out.csv\n")) << command;
    for (const char* rest : {" -o out.csv -q", " -o -", " -o /dev/stdout"})
      EXPECT_THAT(Run(start + rest).err, Not(HasSubstr("written to"))) << command << rest;
  }
}

TEST_F(MainJob, ASplitMakesItsFolder) {
  EXPECT_THAT(Output("marcsift export c.db --split-by material -o parts/ && ls parts"), HasSubstr("map.mrc"));
  EXPECT_THAT(Run("marcsift export c.db --split-by material -o no/parts/").err, HasSubstr("no such folder"));
}

TEST_F(MainJob, ARecordTooLongForIso2709IsLeftOutAndNamed) {
  Write("long.txt", "001 long\n500 ## $a " + std::string(10'000, 'x') + "\n\n001 short\n500 ## $a y\n");
  const RunResult result = Run("marcsift export long.txt -o out.mrc");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, AllOf(HasSubstr("(001 long) was left out"), HasSubstr("XML")));
  EXPECT_EQ(Output("marcsift query out.mrc 'records show 001' --format tsv"), "001\nshort\n");
}

TEST_F(MainJob, CheckFailsFromTheChosenSeverityAndSavesOnlyWhenTold) {
  EXPECT_EQ(Run("marcsift check c.db 'records where 001 = \"ex0006\"'").status, 0);
  EXPECT_EQ(Run("marcsift check c.db 'records where 001 = \"ex0006\"' --fail-on warning").status, 1);
  const std::string missing = "marcsift query c.db 'all 773 flagged missing-subfield' --count";
  EXPECT_THAT(Run("marcsift check c.db --profile slim-full").out, HasSubstr("773$t"));
  EXPECT_EQ(Output(missing), "0\n");
  EXPECT_EQ(Run("marcsift check c.db --profile slim-full --save").status, 1);
  EXPECT_EQ(Output(missing), "2\n");
}

TEST_F(MainJob, ADryRunPrintsWhatTheRealRunDoesAndChangesNoByte) {
  const std::string before = Read("c.db");
  const std::string command = "marcsift import c.db examples/vendor.mrk --recipe examples/vendor.toml --list";
  const std::string preview = Output(command + " --dry-run");
  EXPECT_TRUE(Read("c.db") == before);
  EXPECT_THAT(preview, HasSubstr("Batch 2 (estuary): 3 records read; 1 added, 1 replaced, 1 deleted."));
  EXPECT_EQ(Output(command), preview);
  EXPECT_THAT(Output("marcsift batches c.db --format tsv"),
              HasSubstr("loaded\t3\t1\t1\t0\t0\t1\t0\texamples/vendor.mrk\t--match oclc"));
  EXPECT_THAT(Output("marcsift diff c.db estuary"),
              HasSubstr("- 336 ## $a text $b sti $2 rdacontent\n+ 336 ## $a text $b txt $2 rdacontent\n"));
  EXPECT_THAT(Output("marcsift diff c.db 2 --by-tag --format tsv"), HasSubstr("\n949\t2\t0\t2\n"));
}

TEST_F(MainJob, CompactReclaimsSpaceAndEndsUndo) {
  Output("marcsift import c.db examples/vendor.mrk --match 001");
  const std::string before = Output("marcsift export c.db");
  EXPECT_THAT(Output("marcsift compact c.db --through 2"), HasSubstr("Dropped 2 former versions"));
  EXPECT_EQ(Output("marcsift export c.db"), before);
  EXPECT_EQ(Output("sqlite3 c.db 'SELECT (SELECT count(*) FROM field_rows) - (SELECT count(*) FROM fields)'"),
            "0\n");
  EXPECT_THAT(Run("marcsift undo c.db 2").err, HasSubstr("no history"));
}

TEST_F(MainJob, TheShellAnswersAndExportsTheLastAnswer) {
  EXPECT_THAT(
      Output("printf '%s\\n' 'all 773 without $t' 'export a.tsv' 'export a.mrk' | marcsift shell c.db"),
      HasSubstr("ex0004"));
  EXPECT_THAT(Read("a.tsv"), StartsWith("id\t001\ttitle\tfield\n4\t"));
  EXPECT_EQ(Output("marcsift query a.mrk records --count"), "2\n");
}

TEST_F(MainJob, RowFormatsKeepTextAsText) {
  Write("odd.txt", "001 007\n245 00 $a =SUM(A1), \"x\"{09}y{0A}z{1B}[31m\\\n");
  const std::string ask = "marcsift query odd.txt 'records show 001, 245$a, 100$a, count(245)' ";
  EXPECT_EQ(Output(ask + "--format csv"),
            "\xEF\xBB\xBF"
            "001,245$a,100$a,count(245)\r\n007,\"'=SUM(A1), \"\"x\"\"\ty\nz\x1B[31m\\\",,1\r\n");
  EXPECT_THAT(Output(ask + "--format csv --raw"), StartsWith("001,245$a,100$a,count(245)\r\n007,\"=SUM"));
  EXPECT_THAT(Output(ask + "--format tsv"), HasSubstr("007\t=SUM(A1), \"x\"\\ty\\nz\x1B[31m\\\\\t\t1\n"));
  EXPECT_EQ(
      Output(ask + "--format jsonl"),
      R"json({"001":"007","245$a":"=SUM(A1), \"x\"\u0009y\nz\u001b[31m\\","100$a":null,"count(245)":1})json"
      "\n");
  EXPECT_THAT(Output(ask), AllOf(HasSubstr("<1B>[31m"), Not(HasSubstr("\x1B"))));
  EXPECT_THAT(Output(ask + "-o a.xlsx && unzip -p a.xlsx xl/worksheets/sheet1.xml | xmllint -"),
              AllOf(HasSubstr(R"(t="inlineStr"><is><t xml:space="preserve">007</t>)"), HasSubstr("z_x001B_["),
                    HasSubstr("state=\"frozen\""), HasSubstr("<v>1</v>")));
}

TEST_F(MainJob, AWorkbookIsNeverCutSilently) {
  const RunResult wide = Run("marcsift sql c.db \"SELECT printf('%.40000c', 'x')\" -o a.xlsx");
  EXPECT_EQ(wide.status, 2);
  EXPECT_THAT(wide.err, HasSubstr("32,767"));
  EXPECT_THAT(Files(), ElementsAre("c.db"));
  Output(
      "marcsift sql c.db 'WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1048576) SELECT i FROM "
      "n' -o a.xlsx");
  EXPECT_THAT(Output("unzip -p a.xlsx xl/worksheets/sheet2.xml"),
              HasSubstr(R"(<c r="A2"><v>1048576</v></c></row></sheetData>)"));
}

TEST(Progress, GivesRateAndTimeLeft) {
  EXPECT_EQ(cli::DescribeProgress(50'000, 25, 100, 25), "50,000 records, 25%, 2,000 a second, 1:15 left");
  EXPECT_EQ(cli::DescribeProgress(50'000, 25, 0, 25), "50,000 records, 2,000 a second");
}

}  // namespace
}  // namespace marcsift::test
