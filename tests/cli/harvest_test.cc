#include <fmt/format.h>
#include <gmock/gmock.h>

#include <chrono>
#include <csignal>
#include <thread>

#include "base/text/strings.h"
#include "base/text/wording.h"
#include "tests/support/local_server.h"
#include "tests/support/program.h"

namespace marcsift::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr std::string_view kFiveRecords =
    "1 2026-01-05T10:00:00Z a One\n2 2026-01-06T10:00:00Z a Two\n3 2026-01-07T10:00:00Z b Three\n"
    "4 2026-01-08T10:00:00Z b Four\n5 2026-01-09T10:00:00Z b Five\n";
constexpr std::string_view kFiveTitles = "One. Two. Three. Four. Five. ";

class Harvests : public testing::Test {
 protected:
  Harvests() { folder.Write("held.txt", kFiveRecords); }

  // `rest` starts with the path on the server.
  RunResult Harvest(const std::string& rest, const Lines& faults = {}) const {
    folder.Write("faults.txt", Join(faults, "\n"));
    folder.Write("requests.txt", "");
    return folder.Run("marcsift harvest c.db " + server.url() + rest);
  }
  std::string Titles(const std::string& source = "c.db") const {
    return folder.Output("marcsift query " + source +
                         " 'records show 245$a' --format tsv | tail -n +2 | tr '\\n' ' '");
  }
  std::string Requests() const { return folder.Read("requests.txt"); }
  // Record 2 is renamed, 3 deleted and 6 added, a month later.
  void ChangeRecords() const {
    folder.Write(
        "held.txt",
        "1 2026-01-05T10:00:00Z a One\n2 2026-02-06T10:00:00Z a Second\n3 2026-02-07T10:00:00Z b -\n"
        "4 2026-01-08T10:00:00Z b Four\n5 2026-01-09T10:00:00Z b Five\n6 2026-02-09T10:00:00Z b Six\n");
    folder.Write("now.txt", "2026-03-01T00:00:05Z");
  }

  Workspace folder;
  LocalServer server{folder};
};

TEST_F(Harvests, TakeAllPagesAndThenOnlyWhatChanged) {
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("5 records read; 5 added."));
  EXPECT_EQ(Titles(), kFiveTitles);
  ChangeRecords();
  EXPECT_THAT(Harvest("/oai --dry-run").out, HasSubstr("1 added, 1 replaced, 1 deleted"));
  EXPECT_EQ(Titles(), kFiveTitles);
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("3 records read; 1 added, 1 replaced, 1 deleted"));
  EXPECT_THAT(Requests(), HasSubstr("from=2026-02-01T08%3A30%3A00Z"));
  EXPECT_EQ(Titles(), "One. Second. Four. Five. Six. ");
  const RunResult nothing = Harvest("/oai");
  EXPECT_EQ(nothing.status, 0) << nothing.err;
  EXPECT_THAT(nothing.out, HasSubstr("0 records read"));
  EXPECT_THAT(Harvest("/oai --again").out, HasSubstr("6 records read; 5 unchanged, 1 skipped"));
  folder.Output("marcsift verify c.db && marcsift verify c.db --repair -o r.db && mv r.db c.db");
  EXPECT_THAT(Harvest("/oai --again").out, HasSubstr("5 unchanged"));
  EXPECT_EQ(folder.Output("ls -d c.db*"), "c.db\n");
}

TEST_F(Harvests, UndoTakesTheMarkBack) {
  Harvest("/oai");
  ChangeRecords();
  Harvest("/oai");
  folder.Output("marcsift undo c.db 2 && marcsift verify c.db");
  EXPECT_EQ(Titles(), kFiveTitles);
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("1 added, 1 replaced, 1 deleted"));
  folder.Output("marcsift undo c.db 3 && marcsift undo c.db 1 && marcsift import c.db examples/catalog.mrk");
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("6 records read; 5 added, 1 skipped"));
}

TEST_F(Harvests, AMarkFallsWithTheHarvestThatItContinues) {
  Harvest("/oai");
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("0 records read"));
  folder.Output("marcsift undo c.db 1");
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("5 added"));
}

TEST_F(Harvests, SetsAndSpansHaveTheirOwnMarks) {
  EXPECT_THAT(Harvest("/oai --set b --until 2026-01-08").out, HasSubstr("2 added"));
  EXPECT_THAT(Harvest("/oai --set b").out, HasSubstr("1 record read; 1 added"));
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("2 added, 3 unchanged"));
  EXPECT_THAT(Harvest("/oai --since 2026-03-01").err, HasSubstr("was left out"));
  Harvest("/oai");
  EXPECT_THAT(Requests(), HasSubstr("from=2026-02-01T"));
  EXPECT_THAT(Harvest("/oai --until 2026-01-01").err, HasSubstr("has harvested up to"));
  EXPECT_THAT(Harvest("/oai --since 1/2/2026").err, HasSubstr("takes a day such as"));
  EXPECT_THAT(Harvest("'/oai?verb=ListRecords&metadataPrefix=marc21&set=a'").out,
              HasSubstr("2 records read"));
}

TEST_F(Harvests, FitTheServersGranularityAndPrefix) {
  Harvest("/days");
  EXPECT_EQ(Harvest("/days --until 2026-05-01").status, 0);
  EXPECT_THAT(Requests(), HasSubstr("from=2026-02-01&until=2026-05-01 "));
  EXPECT_THAT(Harvest("/oai --since 2026-01-08T12:00:00+01:00 --until 2026-01-09").out,
              HasSubstr("1 record read"));
  EXPECT_THAT(Requests(), HasSubstr("from=2026-01-08T11%3A00%3A00Z&until=2026-01-09T23%3A59%3A59Z"));
  EXPECT_THAT(Harvest("/koha").out, HasSubstr("5 added"));
  EXPECT_THAT(Harvest("/koha").out, HasSubstr("0 records read"));
  EXPECT_THAT(Harvest("/koha --prefix mods").err, HasSubstr("choose marcxml or oai_dc"));
  EXPECT_THAT(Harvest("/oai --prefix oai_dc").err, HasSubstr("are not MARCXML"));
}

TEST_F(Harvests, TakeTheOptionsOfALoad) {
  folder.Write("old.mrk", "=LDR  00000nam a2200000 i 4500\n=001  h2\n=245  00$aOld.\n=590  \\\\$aOurs.\n");
  folder.Output("marcsift import c.db old.mrk");
  EXPECT_THAT(Harvest("/oai --match 001 --protect 590 --add '949 ##$ax' --json").out,
              HasSubstr(R"("added":4,"replaced":1)"));
  ChangeRecords();
  Harvest("/oai --protect 590");
  EXPECT_EQ(folder.Output("marcsift query c.db 'records with 590 and 245$a = \"Second.\"' --count"), "1\n");
  EXPECT_EQ(Harvest("/oai --match nonsense").status, 2);
  EXPECT_EQ(Requests(), "");
}

TEST_F(Harvests, SaveToAFileInstead) {
  ChangeRecords();
  const RunResult saved = folder.Run("marcsift harvest " + server.url() + "/oai -o all.mrc");
  EXPECT_THAT(saved.err, AllOf(HasSubstr("5 records written"), HasSubstr("1 OAI-PMH deletion"),
                               Not(HasSubstr("to come"))));
  EXPECT_EQ(Titles("all.mrc"), "One. Second. Four. Five. Six. ");
  EXPECT_EQ(Harvest("/sru --sru tides -o none.xml").status, 0);
  EXPECT_EQ(folder.Output("ls -d all.mrc* none.xml*; test ! -e c.db"), "all.mrc\nnone.xml\n");
}

TEST_F(Harvests, OutlastPassingFaults) {
  const RunResult result = Harvest("/oai", {"moved", "ok", "busy", "cut", "ok", "broken"});
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.err,
              AllOf(HasSubstr("asks for a pause"), HasSubstr("cut short"), HasSubstr("status 500")));
  EXPECT_EQ(Titles(), kFiveTitles);
}

TEST_F(Harvests, FailWithTheCauseAndChangeNothing) {
  // The libcurl of the Windows build reads a longer wait as six hours.
  const char* a_day = IsWindowsProgram() ? "come back in 360" : "come back in 1,440";
  const std::pair<Lines, std::string> cases[] = {{{"missing"}, "status 404"},
                                                 {{"login"}, "titled \"Sign in\""},
                                                 {{"away"}, a_day},
                                                 {{"to-file"}, "is not followed"},
                                                 {{"silent"}, "--timeout"},
                                                 {{"expired"}, "badResumptionToken"},
                                                 {Lines(12, "moved"), "redirects"},
                                                 {{"ok", "same-token"}, "would never end"}};
  for (const auto& [faults, cause] : cases) {
    const RunResult result =
        Harvest("/oai --retries 0 --timeout " + std::string(faults[0] == "silent" ? "1" : "60"), faults);
    EXPECT_EQ(result.status, 2) << cause;
    EXPECT_THAT(result.err, AllOf(HasSubstr(server.url()), HasSubstr(cause)));
    EXPECT_EQ(folder.Output("ls | grep -c c.db || true"), "0\n") << cause;
  }
  EXPECT_THAT(Harvest("/oai", {"huge"}).err, HasSubstr("over 256 MB"));
  EXPECT_THAT(folder.Run("marcsift harvest c.db file://$PWD/held.txt").err, HasSubstr("starts with http://"));
}

TEST_F(Harvests, GoOnWhereTheyStopped) {
  EXPECT_THAT(Harvest("/oai", {"ok", "ok", "missing"}).err, HasSubstr("the 4 records so far"));
  EXPECT_EQ(folder.Run("test -e c.db").status, 1);
  folder.Write("now.txt", "2026-02-02T00:00:07Z");
  EXPECT_THAT(Harvest("/oai").out, HasSubstr("5 added"));
  EXPECT_EQ(std::ranges::count(Requests(), '\n'), 1);
  EXPECT_EQ(Titles(), kFiveTitles);
  Harvest("/oai");
  EXPECT_THAT(Requests(), HasSubstr("from=2026-02-01T08"));

  Harvest("/oai --again", {"ok", "missing"});
  EXPECT_THAT(Harvest("/oai --again", {"expired"}).out, HasSubstr("5 records read; 5 unchanged"));
  EXPECT_EQ(folder.Output("ls -d c.db*"), "c.db\n");
}

TEST_F(Harvests, GoOnAfterAnInterruptionOrAKill) {
  for (const int signal : {SIGTERM, SIGKILL}) {
    folder.Output("rm -f c.db; : >requests.txt; printf 'ok\\nsilent\\n' >faults.txt");
    const pid_t process = folder.Start("marcsift harvest -q c.db " + server.url() + "/oai 2>/dev/null");
    while (std::ranges::count(Requests(), '\n') < 2)
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    EXPECT_THAT(folder.Run("marcsift harvest c.db " + server.url() + "/oai").err,
                HasSubstr("running already"));
    kill(process, signal);
    EXPECT_NE(Workspace::Wait(process), 0);
    EXPECT_THAT(Harvest("/oai").err, HasSubstr("going on after the 2 records"));
    EXPECT_EQ(Titles(), kFiveTitles);
  }
}

TEST_F(Harvests, NeitherShowNorStoreAPassword) {
  const std::string url = ReplaceAll(server.url(), "://", "://ada:hunter2@") + "/oai?apikey=sesame";
  folder.Write("faults.txt", "ok\nmissing\n");
  const std::string shown =
      folder.Output(fmt::format("exec 2>&1; marcsift harvest c.db '{0}'; cat c.db.harvest-*/*; marcsift "
                                "harvest c.db '{0}' --list; marcsift batches c.db; cat c.db",
                                url));
  EXPECT_THAT(Requests(), AllOf(HasSubstr("apikey=sesame"), HasSubstr("Basic YWRhOmh1bnRlcjI=")));
  EXPECT_TRUE(Contains(shown, "5 added") && !Contains(shown, "hunter2") && !Contains(shown, "sesame"));
}

TEST_F(Harvests, UseAProxy) {
  const Workspace elsewhere;
  const LocalServer proxy(elsewhere);
  folder.Output(fmt::format("http_proxy={} marcsift harvest c.db {}/oai", proxy.url(), server.url()));
  EXPECT_THAT(elsewhere.Read("requests.txt"), HasSubstr(server.url() + "/oai?verb=ListRecords"));
}

TEST_F(Harvests, VerifyTls) {
  folder.Output(
      "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
      "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out ca.pem && cat key.pem ca.pem >server.pem");
  const LocalServer secure(folder, "server.pem");
  const std::string command = "marcsift harvest c.db " + secure.url() + "/oai";
  EXPECT_THAT(folder.Run(command).err, HasSubstr("certificate is not trusted"));
  EXPECT_THAT(folder.Output(command + " --ca-file ca.pem"), HasSubstr("5 added"));
}

TEST_F(Harvests, PageThroughSru) {
  EXPECT_THAT(Harvest("/sru --sru all").out, HasSubstr("5 added"));
  EXPECT_EQ(Titles(), kFiveTitles);
  EXPECT_THAT(Harvest("/old --sru all --match 001").out, HasSubstr("5 unchanged"));
  EXPECT_THAT(Harvest("/sru --sru 'title = nothing'").out, HasSubstr("0 records read"));
  EXPECT_THAT(Harvest("/sru --sru '\"open'").err, HasSubstr("Query syntax error"));
  EXPECT_THAT(Harvest("/sru --sru all", {"ok", "first-page"}).err, HasSubstr("same records a second time"));
  EXPECT_THAT(Harvest("/sru --sru all", {"ok", "capped"}).err, HasSubstr("after 2 of 5 records"));
  EXPECT_THAT(Harvest("/oai --sru all").err, HasSubstr("this is an OAI-PMH server"));
  ChangeRecords();
  const RunResult partly = Harvest("/sru --sru all --match 001");
  EXPECT_EQ(partly.status, 1);
  EXPECT_THAT(partly.err, HasSubstr("Record unavailable"));
}

TEST(RealServers, YazAnswersSru) {
  const Workspace folder;
  const LocalServer server = LocalServer::Running(folder, "yaz-ztest -S tcp:127.0.0.1:$PORT");
  EXPECT_THAT(
      folder.Output("marcsift harvest c.db " + server.url() + "/Default?maximumRecords=5 --sru computer"),
      HasSubstr("23 records read; 23 added"));
  EXPECT_THAT(folder.Run("marcsift harvest c.db " + server.url() + "/Nothing --sru 3").err,
              HasSubstr("the server answers"));
}

TEST(RealServers, HttpOaiAnswersOaiPmh) {
  const Workspace folder;
  const LocalServer server = LocalServer::Running(
      folder, "perl " + ShellQuoted(SourcePath("tests/support/servers/repository.pl")) + " $PORT");
  const std::string command = "marcsift harvest c.db " + server.url();
  EXPECT_THAT(folder.Output(command), HasSubstr("5 records read; 4 added, 1 skipped"));
  EXPECT_THAT(folder.Output(command + " --since 2026-01-07T09:00:00Z"), HasSubstr("0 records read"));
  EXPECT_THAT(folder.Output(command + " --since 2026-01-01"), HasSubstr("4 unchanged"));
}

TEST(StartUp, LoadsNoNetworkLibrary) {
  EXPECT_THAT(Workspace().Output("ldd $(command -v marcsift)"),
              AllOf(HasSubstr("libc.so"), Not(HasSubstr("curl"))));
}

}  // namespace
}  // namespace marcsift::test
