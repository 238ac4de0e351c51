// Each command on a catalog, beside the same on a store.
#include <fmt/format.h>

#include "base/text/strings.h"
#include "base/text/wording.h"
#include "tests/cluster/nodes.h"
#include "tests/query/dice.h"

namespace marcsift::test {
namespace {

using testing::HasSubstr;
using testing::Not;

using ClusterCommands = OnCluster;

TEST_F(ClusterCommands, PrintWhatTheyDoForAStore) {
  folder_.Write("bad.mrk",
                "=LDR  00000nam a2200000 i 4500\n=001  x1\n=245  02$aFine\n\n=LDR  00000nam a2200000 i "
                "4500\n=001  x2\n");
  folder_.Write("changes.txt",
                "Mark: records with 650 then add \"599 ## $a seen\"\nDrop: records sharing 599$a and without "
                "856 then delete record\n");
  const std::pair<int, const char*> steps[] = {
      {0, "import $X examples/catalog.mrk --dry-run"},
      {0, "import $X examples/catalog.mrk"},
      {2, "import $X examples/catalog.mrk"},
      {0, "import $X examples/vendor.mrk --match 001 --protect 590,9XX --list --dry-run"},
      {0, "import $X examples/vendor.mrk --match 001 --protect 590,9XX --name vendor"},
      {1, "import $X bad.mrk --reject 'records without 245'"},
      {0, "batches $X"},
      {0, "batches $X --set-aside"},
      {0, "diff $X vendor"},
      {1, "check $X"},
      {1, "check $X --list --format csv"},
      {1, "check $X --format tsv"},
      {1, "check $X 'all 245,6XX' --list"},
      {1, "check $X --profile thorough"},
      {1, "check $X --profile examples/house-rules.toml --format tsv"},
      {0, "stats $X"},
      {0, "stats $X --format json"},
      {0, "stats $X 245,650 --all"},
      {0, "report $X 'records with 650' --batch 1 --title Harbour -o report.html && cat report.html"},
      {0, "report $X --title Harbour -o report.html && cat report.html"},
      {0, "export $X 'records with 650' --format xml"},
      {0, "export $X --format mrk --edit 'all 650 then delete field'"},
      {0, R"(edit $X 'records in batch 1 then add "599 ## $a seen"' --dry-run)"},
      {0, "fix $X"},
      {0, "edit $X --file changes.txt"},
      {2, "undo $X 1"},
      {0, "undo $X 5 --dry-run"},
      {1, "check $X --profile examples/house-rules.toml --save --list"},
      {0, "undo $X 5"},
      {0, "undo $X 4"},
      {0, "query $X 'records flagged show id, batch, findings'"},
      {0, "import $X examples/book.mrk --profile marc21"},
      {0, "shell $X <<< 'all 650 count by $a'"},
      {0, "compact $X --through 3 | cut -d';' -f1 | cut -d. -f1"},
      {2, "undo $X 2"},
      {0, "verify $X"},
      {1, "check $X --list"},
      {0, "export $X"}};
  for (const auto& [status, command] : steps)
    EXPECT_EQ(ExpectAlike(std::string("marcsift ") + command).status, status) << command;
}

TEST_F(ClusterCommands, ThatDoNotWorkAreRefusedByName) {
  Output("marcsift import $C examples/catalog.mrk");
  const std::pair<const char*, const char*> refused[] = {
      {"sql $C 'SELECT 1'", "sql"},
      {"dedupe $C 'records sharing 001' --prefer first", "dedupe"},
      {"compare examples/catalog.mrk $C", "compare"},
      {"harvest $C http://127.0.0.1:1/oai", "harvest"},
      {"verify $C --repair -o new.db", "repair"}};
  for (const auto& [command, name] : refused) {
    const RunResult result = Run(std::string("marcsift ") + command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err,
                testing::AllOf(HasSubstr(name), HasSubstr("does not work on a catalog on ClickHouse")));
  }
}

TEST_F(ClusterCommands, ServeTheWorkbench) {
  EXPECT_THAT(Output(R"(marcsift import $C examples/catalog.mrk >/dev/null
                        marcsift serve $C --port 0 --no-browser >address & trap 'kill $!' EXIT
                        until read -r address <address; do kill -0 $! || exit; sleep 0.1; done
                        ask() { curl -sf -H "Authorization: Bearer ${address#*token=}" "${address%/*}/api/$1" -d "$2"; }
                        ask count '{"question": "records where id < 3"}' && ask record '{"id": 2}' && ask health '{}')"),
              testing::AllOf(HasSubstr(R"("count":2)"), HasSubstr("\"history\"")));
}

TEST_F(ClusterCommands, WorkOnOneServerAndFindTheirCluster) {
  Output("marcsift import $C examples/catalog.mrk");
  const std::string count = Output("marcsift query $C records --count");
  EXPECT_EQ(Output("marcsift query ${C%\\?*} records --count"), count);
  EXPECT_THAT(Run("marcsift stats ${C}s").err, HasSubstr(R"(this catalog is on the cluster "pair")"));
  url_ = url_.substr(0, url_.rfind('/')) + "/one-server";
  EXPECT_THAT(Run("marcsift stats $C").err, HasSubstr("no such catalog"));
  for (const char* command :
       {"import $X examples/catalog.mrk", "stats $X", "query $X 'records sharing 040$a'",
        "query $X 'records count by 650$a'", "undo $X 1", "query $X records", "verify $X"})
    EXPECT_EQ(ExpectAlike(std::string("marcsift ") + command).status, 0) << command;
}

TEST_F(ClusterCommands, TakeThePasswordFromTheEnvironmentAndLetAReaderAsk) {
  const auto as = [](const std::string& user, const std::string& password) {
    return fmt::format("C=${{C/:\\/\\//://{}@}}; export MARCSIFT_PASSWORD={}; marcsift ", user, password);
  };
  Output(as("writer", "harbour") + "import $C examples/catalog.mrk; marcsift import $S examples/catalog.mrk");
  for (const char* command : {"stats $X", "query $X 'records sharing 040$a'",
                              R"(query $X 'records where 001 in file "examples/ids.txt"')", "export $X",
                              "verify $X", "import $X examples/vendor.mrk --match 001 --dry-run"})
    EXPECT_EQ(
        Output(as("reader", "harbour") + ReplaceAll(command, "$X", "$C") + " | grep -v clickhouse:|| true"),
        Output("marcsift " + ReplaceAll(command, "$X", "$S") + " | grep -v catalog.db || true"));
  EXPECT_THAT(Run(as("reader", "harbour") + "undo $C 1").err, HasSubstr("this user may only read"));
  EXPECT_THAT(Run(as("reader", "lantern") + "stats $C").err,
              testing::AllOf(HasSubstr("refuses this user"), Not(HasSubstr("lantern"))));
  EXPECT_EQ(Sql(1, "SELECT count() FROM catalog.facts WHERE toString(cells) LIKE '%harbour%'"), "0\n");
}

TEST(Address, ThatIsWrongIsRefusedAndNeverShowsAPassword) {
  const Workspace folder;
  for (const char* address :
       {"clickhouse://me:lantern@127.0.0.1/c", "clickhouse://127.0.0.1/c?password=lantern",
        "clickhouse://127.0.0.1", "clickhouse://127.0.0.1:99999/c", "clickhouse://127.0.0.1/a`b",
        "clickhouse:/lantern"}) {
    for (const char* command :
         {"stats {}", "import {} examples/book.mrk", "sql {} 'SELECT 1'", "undo {} 1", "verify {}",
          "shell {}", "serve {} --no-browser", "export examples/book.mrk --format mrc -o {}"}) {
      const RunResult result = folder.Run("marcsift " + ReplaceAll(command, "{}", ShellQuoted(address)));
      EXPECT_EQ(result.status, 2) << command << address;
      EXPECT_THAT(result.err, testing::AllOf(HasSubstr("the catalog's address"), Not(HasSubstr("lantern"))))
          << command;
    }
  }
}

class ClusterHistory : public OnCluster, public testing::WithParamInterface<unsigned> {};

// tests/import/model_test.cc holds a store to a model on loads like these.
TEST_P(ClusterHistory, OfRandomLoadsAndUndosIsThatOfAStore) {
  Dice dice(GetParam());
  std::size_t batches = 0;
  for (int step = 0; step < 24 && !HasFailure(); ++step) {
    const std::size_t choice = batches == 0 ? 0 : dice.Below(20);
    const std::size_t batch = batches == 0 ? 0 : batches - dice.Below(std::min<std::size_t>(batches, 4));
    std::string command = fmt::format("marcsift diff $X {0}; marcsift undo $X {0}", batch);
    if (choice == 19) command = fmt::format("marcsift compact $X --through {} >/dev/null", batch);
    if (choice < 12) {
      std::string file;
      for (std::size_t left = 1 + dice.Below(6); left > 0; --left) {
        file += fmt::format("LDR 00000{}am#a2200000#i#4500\n001 ocm{}\n", dice.OneIn(7) ? 'd' : 'n',
                            1 + dice.Below(10));
        file += dice.Pick({"\n", "\n", "500 ## $a 1\n\n", "500 ## $a 2\n773 0# $w ocm1\n\n"});
      }
      folder_.Write("load.txt", file);
      command =
          "marcsift import $X load.txt --again --list " +
          dice.Pick({"", "--match 001", "--match 001", "--match oclc --on-match merge",
                     "--match 001 --on-match skip", "--match 001 --protect 500", "--match 001 --delete"});
      ++batches;
    }
    ExpectAlike(command + "; echo $?; marcsift query $X 'records show id, batch, XXX, rule'");
  }
  ExpectAlike("marcsift batches $X; marcsift batches $X --set-aside; marcsift export $X");
  EXPECT_EQ(ExpectAlike("marcsift verify $X").status, 0);
}

INSTANTIATE_TEST_SUITE_P(Seeded, ClusterHistory, testing::Range(0U, Seeds(2)));

}  // namespace
}  // namespace marcsift::test
