// The Windows build under Wine, as scripts/check-windows sets it up. There `marcsift` is that build, and
// `marcsift-linux` the other.
#include <gmock/gmock.h>

#include "base/text/wording.h"
#include "tests/support/local_server.h"
#include "tests/support/program.h"

namespace marcsift::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Windows : public testing::Test, protected Workspace {
 protected:
  using Workspace::Run;

  void SetUp() override {
    if (!IsWindowsProgram()) GTEST_SKIP() << "scripts/check-windows runs this";
    Output("marcsift import c.db examples/catalog.mrk");
  }

  // Runs lines of cmd.exe, in which %M% is the program.
  RunResult InCmd(const std::string& lines) const {
    Write("run.bat", "@echo off\r\n" + lines + "\r\n");
    return Run(R"(M="\"$(winepath -w "$MARCSIFT_EXE")\"" wine cmd /c run.bat)");
  }

  // Starts the command in a terminal. `type` sends it keys, and `await` waits for text on its screen.
  std::string InTerminal(const std::string& command, const std::string& steps) const {
    return Output("tmux -u -S socket new -d -x 120 -y 50 " +
                  ShellQuoted(command + "; echo ended $?; sleep 600") + R"(
        trap 'tmux -S socket capture-pane -e -p; tmux -S socket kill-server' EXIT
        type() { tmux -S socket send-keys "$@"; }
        await() { for _ in $(seq 300); do tmux -S socket capture-pane -J -p | grep -q -- "$1" && return; sleep 0.1; done; exit 1; }
        )" + steps);
  }
};

TEST_F(Windows, DoesTheThreeJobsAsLinuxDoes) {
  const std::string jobs = R"(
      $P import $P.db examples/catalog.mrk >/dev/null
      $P check $P.db --list; $P stats $P.db; $P query $P.db --file examples/audit.txt; $P query $P.db 'records sort by title'
      $P import $P.db examples/vendor.mrk --match 001 --protect 590,9XX --list
      $P edit $P.db --ready rda --json; $P undo $P.db 3; $P compact $P.db --through 1 >/dev/null; $P verify $P.db
      for format in mrc mrk xml json; do $P export $P.db 'records with 650' --format $format; done
      $P export $P.db --format mrc --output-encoding marc8 | gzip | $P export - --format text
      $P query $P.db records -o $P.xlsx && $P query $P.db "records where 001 in file \"$P.xlsx\"" --count)";
  const std::string there = Output("P=marcsift" + jobs);
  EXPECT_THAT(there, HasSubstr("Faros del Cantábrico"));
  EXPECT_EQ(there, Output("P=marcsift-linux" + jobs));
  EXPECT_EQ(Output("marcsift verify marcsift-linux.db && marcsift export marcsift-linux.db"),
            Output("marcsift-linux verify marcsift.db && marcsift-linux export marcsift.db"));
}

TEST_F(Windows, TakesAnyNameAndLongPaths) {
  const std::string folder =
      "فهرس 目录 #1 100%/" + std::string(120, 'a') + '/' + std::string(120, 'b') + '/' + std::string(60, 'c');
  EXPECT_THAT(Output("F=" + ShellQuoted(folder) + R"(; mkdir -p "$F"; cp examples/catalog.mrk "$F/Łódź.mrk"
                      marcsift import "$F/é.db" "$F/Łódź.mrk" && marcsift import "$F/é.db" examples/book.mrk &&
                      marcsift export "$F/é.db" 'records where 245$a contains "CANTÁBRICO"' -o "$F/한.mrk" && cat "$F/한.mrk" && ls "$F")"),
              AllOf(HasSubstr("(Łódź.mrk): 11 records"), HasSubstr("Cantábrico"),
                    testing::Not(HasSubstr("partial"))));
}

TEST_F(Windows, ExpandsWildcards) {
  Output(
      "mkdir in; cp examples/book.mrk in/B.MRK; cp examples/catalog.mrk in/a.mrk; cp examples/vendor.mrk "
      "in/c.mrk8");
  EXPECT_THAT(InCmd(R"(%M% import new.db in\*.mrk)").out, HasSubstr("12 records read"));
  EXPECT_THAT(InCmd("%M% import /?").out, HasSubstr("--match"));
  EXPECT_THAT(InCmd(R"(%M% stats in\*.mrk)").err, HasSubstr("matches 2 files"));
  EXPECT_THAT(InCmd(R"(%M% import new.db in\*.xml)").err, HasSubstr("no such file"));
}

TEST_F(Windows, NamesQuotesThatWouldChangeAQuestion) {
  const std::string count = Output(R"(marcsift-linux query c.db 'all 336 where $2 = "rdacontent"' --count)");
  EXPECT_EQ(InCmd(R"(%M% query c.db "all 336 where $2 = 'rdacontent'" --count)").out, count);
  EXPECT_EQ(InCmd(R"(%M% query c.db "all 336 where $2 = ""rdacontent""" --count)").out, count);
  EXPECT_THAT(InCmd(R"(%M% edit c.db "all 264 where $c = "2019" then delete field")").err,
              HasSubstr("drops the double quotes"));
  EXPECT_THAT(InCmd(R"(%M% query c.db 'all 773 without $t')").err,
              HasSubstr("cmd.exe does not take single quotes"));
  EXPECT_EQ(Output("marcsift batches c.db --format tsv | wc -l"), "2\n");
}

TEST_F(Windows, SaysThatAnotherProgramHasAFileOpen) {
  // cmd.exe holds the file of a redirection as Excel holds a workbook.
  const RunResult result = InCmd("%M% query c.db records -o held.csv >>held.csv");
  EXPECT_THAT(result.err,
              HasSubstr("held.csv: cannot be written, since another program, such as Excel, has it open"));
  EXPECT_THAT(Files(), testing::ElementsAre("c.db", "held.csv", "run.bat"));
}

TEST_F(Windows, AKilledLoadChangesNothing) {
  const std::string before = Output("marcsift export c.db");
  EXPECT_THAT(
      Output(
          R"(marcsift export c.db >one.mrc; for _ in $(seq 11); do cat one.mrc one.mrc >two.mrc; mv two.mrc one.mrc; done
      for store in c.db new.db; do
        mkfifo $store.pipe; cat $store.pipe | marcsift import $store - & loader=$!
        exec 3>$store.pipe; cat one.mrc one.mrc >&3
        ls; kill -9 $loader; exec 3>&-; wait $loader; test $? = 137 || exit
      done)"),
      AllOf(HasSubstr("c.db-wal"), HasSubstr("new.db.partial")));
  EXPECT_EQ(Output("marcsift export c.db"), before);
  Output(
      "marcsift verify c.db && ! test -e new.db && marcsift import new.db examples/book.mrk && marcsift "
      "import c.db examples/book.mrk");
  EXPECT_THAT(Files(), testing::ElementsAre("c.db", "c.db.pipe", "new.db", "new.db.pipe", "one.mrc"));
}

TEST_F(Windows, ALoadLetsQuestionsInAndKeepsOtherWritersOut) {
  const RunResult result = Run(R"(
      marcsift export c.db >one.mrc; for _ in $(seq 11); do cat one.mrc one.mrc >two.mrc; mv two.mrc one.mrc; done
      mkfifo pipe; cat pipe | marcsift import c.db - >/dev/null & loader=$!
      exec 3>pipe; cat one.mrc one.mrc >&3
      marcsift query c.db records --count; marcsift import c.db examples/book.mrk --wait 1; echo $?
      exec 3>&-; wait $loader; marcsift query c.db records --count)");
  EXPECT_EQ(result.out, "11\n2\n45067\n");
  EXPECT_THAT(result.err, HasSubstr("another command that is changing the store"));
}

TEST_F(Windows, WritesNothingOverAStore) {
  const std::string before = Read("c.db");
  for (const char* command :
       {"%M% export c.db >>c.db", "%M% query c.db records -o C.DB", "%M% query c.db records -o .\\C.db-WAL"})
    EXPECT_THAT(InCmd(command).err, HasSubstr("marcsift: ")) << command;
  EXPECT_EQ(Read("c.db"), before);
}

TEST_F(Windows, EndsQuietlyWhenItsReaderLeaves) {
  const RunResult result =
      Run("for _ in $(seq 200); do cat examples/catalog.mrk; echo; done >many.mrk; marcsift export many.mrk "
          "| head -c 1");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, "");
}

TEST_F(Windows, HasAPromptWithHistoryAndCompletion) {
  EXPECT_THAT(InTerminal("marcsift shell c.db", R"(
      await 'marcsift>'; type 'all 773 witho' Tab; await 'without'; type '$t' Enter; await '2 fields'
      type C-c; sleep 1; type 'records where 245$a contains "Cantábrico"' Enter; await '1 record'
      type Up Up; await 'marcsift> all 773 without $t *$'; type ' show 008' Enter; await '^220110s'; type C-d; await 'ended 0')"),
              AllOf(HasSubstr("Counting seals"), HasSubstr("Faros del Cantábrico")));
}

TEST_F(Windows, ShowsProgressAndStopsALoadAtCtrlC) {
  Output(
      "marcsift export c.db >one.mrc; for _ in $(seq 128); do cat one.mrc; done | zstd >one.zst\n"
      "for _ in $(seq 12); do cat one.zst one.zst >two.zst; mv two.zst one.zst; done");
  EXPECT_THAT(InTerminal("marcsift import c.db one.zst", "await '[0-9] records'; type C-c; await 'ended 2'"),
              HasSubstr("interrupted; nothing was changed"));
  EXPECT_EQ(Output("marcsift query c.db records --count"), "11\n");
}

TEST_F(Windows, OpensTheWorkbenchOnADoubleClickOrADroppedFile) {
  const std::string steps =
      R"sh(await 'token='; address=$(tmux -S socket capture-pane -J -p | grep -o 'http://127[^ ]*')
      curl -sf -H "Authorization: Bearer ${address#*token=}" "${address%/*}/api/status" -d '{}'; type C-c; await 'ended')sh";
  EXPECT_THAT(InTerminal("marcsift", steps),
              AllOf(HasSubstr(R"(marcsift\catalog.db)"), HasSubstr(R"("store":"catalog.db")")));
  EXPECT_THAT(InTerminal(R"sh(marcsift "$(winepath -w examples/book.mrk)" "$(winepath -w c.db)")sh", steps),
              AllOf(HasSubstr(R"("store":"c.db")"), HasSubstr("book.mrk")));
}

TEST_F(Windows, Harvests) {
  const LocalServer server(*this);
  EXPECT_EQ(Output("marcsift harvest w.db " + server.url() + "/oai >/dev/null && marcsift export w.db"),
            Output("marcsift-linux harvest l.db " + server.url() +
                   "/oai >/dev/null && marcsift-linux export l.db"));
}

}  // namespace
}  // namespace marcsift::test
