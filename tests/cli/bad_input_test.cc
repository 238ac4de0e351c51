#include <gmock/gmock.h>

#include "tests/support/program.h"

namespace marcsift::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class BadInput : public testing::Test, protected Workspace {
 protected:
  using Workspace::Run;

  void SetUp() override {
    Output("marcsift import c.db examples/catalog.mrk && marcsift export c.db -o good.mrc");
  }
};

TEST_F(BadInput, ConvertingAFileTellsOfRepairs) {
  const std::string leader = "=LDR  00000nam\\a2200000\\i\\4500\n";
  Write("odd.mrk", leader + "=245  $aNo indicators\n\n" + leader + "=245  00$aÉté à No\xEBl\n\n" + leader +
                       "=245  00$aSound\n");
  EXPECT_THAT(Run("marcsift export odd.mrk").err, HasSubstr("2 records of the file were repaired"));
  EXPECT_EQ(Run("marcsift export good.mrc").err, "");
}

TEST_F(BadInput, ADryRunSuggestsNoCommandOnItsBatch) {
  EXPECT_THAT(Output("marcsift import c.db good.mrc --dry-run"),
              AllOf(HasSubstr("Commonest findings"), testing::Not(HasSubstr("marcsift check"))));
  EXPECT_THAT(Output("marcsift import c.db good.mrc"), HasSubstr("marcsift check c.db 'records in batch 2'"));
}

TEST_F(BadInput, RefusalsTakeOneLineAndChangeNothing) {
  Write("page.mrc", "<html><head><title>404 Not Found</title></head></html>");
  Write("bad.toml", "match = '001'\non-mach = 'merge'\n");
  Output(
      "sqlite3 other.db 'CREATE TABLE t (a)' && cp c.db newer.db && sqlite3 newer.db 'PRAGMA user_version = "
      "99' && head -c 40000 c.db >cut.db");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"import new.db good.mrc absent.mrc", "absent.mrc: no such file"},
      {"import new.db good.mrc page.mrc", "page.mrc: not a MARC file: it is an HTML page"},
      {"import c.db good.mrc page.mrc", "page.mrc: not a MARC file"},
      {"import good.mrc c.db", "the store comes first"},
      {"import absent.mrc c.db", "the store comes first"},
      {"import no/folder.db good.mrc", "no such folder"},
      {"import other.db good.mrc", "not a marcsift store"},
      {"import newer.db good.mrc", "format 99"},
      {"import c.db examples/catalog.mrk", "already loaded, in batch 1"},
      {"export c.db out.mrc", "use -o out.mrc"},
      {"load c.db good.mrc", "did you mean `import`?"},
      {"-q stats c.db", "the command comes first"},
      {"import c.db good.mrc --delete", "need --match"},
      {"import c.db good.mrc --match title", "--match takes"},
      {"import c.db good.mrc --add nonsense", "is not a field"},
      {"import c.db good.mrc --encoding klingon", "unknown encoding"},
      {"import c.db good.mrc --recipe bad.toml",
       "bad.toml:2: there is no key \"on-mach\"; did you mean on-match?"},
      {"import c.db good.mrc --rejects good.mrc", "also an input"},
      {"query absent.db records", "absent.db: no such file"},
      {"query 'all 773' c.db", "swapped"},
      {"query other.db records", "not a marcsift store"},
      {"query newer.db records", "newer marcsift"},
      {"query cut.db records", "damaged"},
      {"query c.db records -o c.db", "also an input"},
      {"query c.db records -o rows.mrc", "use `marcsift export`"},
      {"query c.db records --limit x", "whole number"},
      {"query c.db all 773", IsWindowsProgram() ? "in quotes: \"all 773\"" : "single quotes"},
      {"export good.mrc -o ./good.mrc", "also an input"},
      {"export good.mrc -o c.db", "is a database"},
      {"export c.db --format xml --output-encoding marc8", "only mrc"},
      {"undo c.db 7", "no batch"},
      {"undo good.mrc 1", "not a marcsift store"},
  };
  const std::string fingerprint = "ls -A; cksum *.db *.mrc";
  const std::string before = Output(fingerprint);
  for (const auto& [arguments, message] : cases) {
    const RunResult result = Run("marcsift " + arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_EQ(result.out, "") << arguments;
    EXPECT_THAT(result.err, HasSubstr(message)) << arguments;
    EXPECT_EQ(std::ranges::count(result.err, '\n'), 1) << result.err;
  }
  EXPECT_EQ(Output(fingerprint), before);
}

TEST_F(BadInput, AnUnreadableRecordIsKeptAndReportedAndTheRestLoad) {
  const std::string good = Read("good.mrc");
  const std::string broken = good.substr(0, 400);
  Write("mixed.mrc", good + broken + good);
  const RunResult result = Run("marcsift import new.db mixed.mrc --json --rejects rejects.mrc");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, AllOf(HasSubstr(R"("read":23,"added":22)"), HasSubstr(R"("set_aside":1)")));
  EXPECT_THAT(result.err, HasSubstr("mixed.mrc: record 12 at byte " + std::to_string(good.size()) +
                                    " was set aside: it is cut short"));
  EXPECT_EQ(Read("rejects.mrc"), broken);
  EXPECT_EQ(Output("sqlite3 new.db 'SELECT file, record_no, byte_offset, length(bytes) FROM set_aside'"),
            "mixed.mrc|12|" + std::to_string(good.size()) + "|400\n");
  EXPECT_EQ(Run("marcsift query mixed.mrc records --count").status, 1);
}

TEST_F(BadInput, AnEmptyFileLoadsNothingAndSaysSo) {
  const RunResult result = Run(": >empty.mrc; marcsift import c.db empty.mrc");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("empty.mrc: the file is empty"));
}

TEST_F(BadInput, AMistakenQuestionGetsTheCaretAndTheHint) {
  const RunResult result = Run("marcsift query c.db \"all 773 without $t\"");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err,
              AllOf(HasSubstr("\n  all 773 without \n                  ^\n"), HasSubstr("hint: the shell")));
}

TEST_F(BadInput, AClosedPipeEndsQuietlyAndLeavesNoTemporaryStore) {
  Output("mkdir tmp; for i in $(seq 200); do cat good.mrc; done >many.mrc");
  const RunResult result = Run("TMPDIR=$PWD/tmp marcsift query many.mrc 'all XXX' | head -n 1; ls tmp");
  EXPECT_EQ(result.err, "");
  EXPECT_EQ(std::ranges::count(result.out, '\n'), 1);
}

TEST_F(BadInput, ADamagedPackIsReportedAndNotExported) {
  Output(
      "sqlite3 c.db \"UPDATE packs SET texts = CAST(substr(texts, 1, 200) || 'damage' || substr(texts, 207) "
      "AS BLOB)\"");
  const RunResult result = Run("marcsift export c.db -o out.mrc");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("c.db: the store is damaged"));
  EXPECT_THAT(Files(), testing::ElementsAre("c.db", "good.mrc"));
}

}  // namespace
}  // namespace marcsift::test
