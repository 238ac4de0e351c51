#include <fmt/format.h>

#include <chrono>
#include <thread>

#include "base/text/strings.h"
#include "tests/web/served.h"

namespace marcsift::test {
namespace {

using testing::HasSubstr;

constexpr const char* kNoFast = R"({"changes":"all 650 where $2 = 'fast' then delete field"})";

TEST_F(Served, APreviewIsAppliedOnceAndOnlyWhileNothingElseHasChanged) {
  Serve();
  const std::string before = State();
  const Reply first = Post("preview/change", kNoFast);
  EXPECT_EQ(State(), before);
  Output("marcsift import catalog.db examples/vendor.mrk");
  const std::string loaded = State();
  EXPECT_NE(loaded, before);
  EXPECT_EQ(Apply(first).Text("kind"), "outdated");
  EXPECT_EQ(Post("apply", R"({"ticket":"none"})").status, 409);
  EXPECT_EQ(State(), loaded);
  const Reply second = Post("preview/change", kNoFast);
  EXPECT_THAT(Apply(second).body, HasSubstr(R"("batch":3,"selected":1,"changed":1)"));
  EXPECT_EQ(Apply(second).status, 409);
}

TEST_F(Served, APreviewIsOutdatedByAnotherUploadOfTheSameName) {
  Serve("new.db examples/vendor.mrk");
  const std::string vendor = Read("examples/vendor.mrk");
  const Reply preview = Post("preview/load", R"({"files":"vendor.mrk"})");
  Upload("vendor.mrk", Read("examples/book.mrk"));
  EXPECT_THAT(Apply(preview).body, HasSubstr("an upload has changed"));
  EXPECT_EQ(State(), "");
  EXPECT_EQ(Read("examples/vendor.mrk"), vendor);
}

TEST_F(Served, TheCommandThatIsShownDoesTheSame) {
  Output("cp catalog.db before.db; cp examples/vendor.mrk .");
  Serve("catalog.db examples/vendor.mrk examples/vendor.toml");
  const std::string settings =
      Between(Post("recipe", R"({"file":"vendor.toml"})").body, R"({"settings":{)", R"(},"notes")");
  const Reply load = Post("preview/load", R"({"files":"vendor.mrk",)" + settings + '}');
  EXPECT_THAT(Post("fates", R"({"fate":"deleted","ticket":")" + load.Text("ticket") + "\"}").body,
              HasSubstr(R"("record":3,"fate":"deleted")"));
  ASSERT_EQ(Apply(load).status, 200);
  const Reply change = Post("preview/change", kNoFast);
  ASSERT_EQ(Apply(change).status, 200);
  const std::string served = Send("GET " + Post("export/records").Text("url")).body;
  Stop();
  Output("cp before.db catalog.db");
  for (const Reply& preview : {load, change})
    Output(ReplaceAll(ReplaceAll(Between(preview.body, R"("command":")", R"(","notes")"), R"(\")", "\""),
                      R"(\\)", "\\"));
  EXPECT_EQ(Output("marcsift export catalog.db"), served);
  EXPECT_THAT(served, HasSubstr("ebook"));
}

TEST_F(Served, RejectsAreDownloadedAsTheyArrived) {
  Serve("catalog.db examples/vendor.mrk");
  const Reply loaded =
      Apply(Post("preview/load", R"({"files":"vendor.mrk","reject":"records where 001 = 'ex0012'"})"));
  const Reply file = Send("GET " + loaded.Text("url"));
  EXPECT_THAT(file.head, HasSubstr("attachment; filename*=UTF-8''vendor-rejects.mrk"));
  EXPECT_THAT(file.body, HasSubstr("=001  ex0012"));
  EXPECT_THAT(Read("examples/vendor.mrk"), HasSubstr(file.body));
}

// The change waits for a lock that this test holds, which makes it slow on any machine.
TEST_F(Served, SlowWorkHoldsUpNoOtherAndCanBeCancelled) {
  Serve("catalog.db --wait 600");
  const std::string state = State();
  const std::string ticket = R"({"ticket":")" + Post("preview/change", kNoFast).Text("ticket") + "\"}";
  const pid_t holder = Start(R"py(python3 -c "import sqlite3, time
db = sqlite3.connect('catalog.db'); db.execute('BEGIN IMMEDIATE'); open('held', 'w'); time.sleep(600)")py");
  Output("until [ -e held ]; do sleep 0.02; done");
  const Client slow(port);
  slow.Send(Head("POST /api/apply", ticket.size(), "Job: slow\r\n") + ticket);
  while (!Contains(Send("GET /api/jobs/slow").body, R"("is_running":true)"))
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  EXPECT_THAT(Post("count", R"({"question":"records"})").body, HasSubstr(R"("count":11)"));
  Send("DELETE /api/jobs/slow");
  EXPECT_EQ(slow.Receive().Text("kind"), "cancelled");
  kill(holder, SIGKILL);
  Wait(holder);
  EXPECT_EQ(State(), state);
}

TEST_F(Served, AMistakeComesWithItsPlace) {
  Serve();
  EXPECT_THAT(
      Post("read", R"({"text":"all 245 where $a = \"é\" then remove $b"})").body,
      HasSubstr(R"("span":{"before":"all 245 where $a = \"é\" then ","marked":"remove","after":" $b"})"));
}

TEST_F(Served, ItSaysWhyItCannotStart) {
  Serve();
  for (const auto& [arguments, cause] :
       {std::pair("catalog.db --port " + std::to_string(port), "cannot listen on port"),
        {"examples/vendor.mrk", "the store comes first"},
        {"none.db --read-only", "no such file"},
        {"none/c.db", "no such folder"},
        {"catalog.db none.mrc", "no such file"},
        {"catalog.db --port 70000", "up to 65535"}}) {
    const RunResult result = Workspace::Run("timeout 60 marcsift serve --no-browser " + arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace marcsift::test
