// Ways in which a cluster gives a short answer, or half a load, unless its client takes care.
#include <fmt/format.h>

#include "base/text/strings.h"
#include "base/text/wording.h"
#include "cluster/commit.h"
#include "store/store.h"
#include "tests/cluster/nodes.h"

namespace marcsift::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class ClusterTraps : public OnCluster {
 protected:
  void Load() const { ExpectAlike("marcsift import $X examples/catalog.mrk"); }

  void ExpectRefusal(const std::string& command, const std::string& words) const {
    const RunResult result = Run("marcsift " + command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_EQ(result.out, "") << command;
    EXPECT_THAT(result.err, HasSubstr(words)) << command;
  }
};

TEST_F(ClusterTraps, ADeadShardIsNamedAndTakesNoLoad) {
  Load();
  Kill(2);
  // This user's profile tells the server to pass over such a shard.
  ExpectRefusal("query ${C/:\\/\\//://careless@} records --count", "shard 2 (127.0.0.1:");
  ExpectRefusal("import $C examples/book.mrk", "shard 2 (127.0.0.1:");
  StartNodes();
  ExpectAlike("marcsift batches $X; marcsift export $X");
  Kill(1);
  ExpectRefusal("stats $C", "does not answer");
}

TEST_F(ClusterTraps, AnEmptiedShardIsNamed) {
  Load();
  Sql(2, "TRUNCATE TABLE catalog.fields");
  ExpectRefusal("query $C 'all 245' --count", "shard 2 (");
  const RunResult verified = Run("marcsift verify $C");
  EXPECT_EQ(verified.status, 1);
  EXPECT_THAT(verified.out, HasSubstr("shard 2 ("));
  for (const int node : {2, 1}) {
    url_ = ReplaceAll(url_, "/catalog", fmt::format("/catalog{}", node));
    Output("marcsift import $C examples/catalog.mrk");
    const std::string url = url_;
    Kill(node);
    folder_.Output(fmt::format("rm -r nodes/{}", node));
    StartNodes();
    for (const char* command : {"query {} records --count", "import {} examples/book.mrk"})
      ExpectRefusal(ReplaceAll(command, "{}", ShellQuoted(url)), fmt::format("shard {} (", node));
  }
}

TEST_F(ClusterTraps, AShardFromAnOlderBackupIsNamed) {
  Load();
  Kill(2);
  folder_.Output("cp -a nodes/2 backup");
  StartNodes();
  Output("marcsift undo $C 1");
  Kill(2);
  folder_.Output("rm -r nodes/2 && mv backup nodes/2");
  StartNodes();
  ExpectRefusal("query $C records --count", "lacks the catalog's newest change");
}

TEST_F(ClusterTraps, VerifyFindsARowThatWasChanged) {
  Load();
  Sql(2,
      "ALTER TABLE catalog.fields UPDATE ind1 = '9' WHERE record_id = 3 AND tag = '245' SETTINGS "
      "mutations_sync = 1");
  const RunResult verified = Run("marcsift verify $C");
  EXPECT_EQ(verified.status, 1);
  EXPECT_THAT(verified.out, testing::AllOf(HasSubstr("shard 2 ("), HasSubstr("id 3")));
}

TEST_F(ClusterTraps, RecordsOnTwoShardsShareValues) {
  folder_.Write("pair.txt",
                "LDR 00000nam#a2200000#i#4500\n001 a\n086 0# $a Y 4\n\nLDR 00000nam#a2200000#i#4500\n001 "
                "b\n086 0# $a Y 4\n773 0# $w a\n");
  Output("marcsift import $C pair.txt");
  EXPECT_EQ(Sql(2, "SELECT count() FROM catalog.records"), "1\n");
  EXPECT_EQ(Output("marcsift query $C 'records sharing 086$a' --count"), "2\n");
  EXPECT_EQ(Output("marcsift query $C 'all 773 unresolved' --count"), "0\n");
}

TEST_F(ClusterTraps, RowsOfAFailedLoadNeverCountAndARepeatedInsertCountsOnce) {
  Load();
  const cluster::State state(url_, {});
  cluster::Commit commit(state);
  cluster::Block rows(cluster::ColumnsOf(cluster::Table::kRetired));
  rows.Add(1, state.loads().front().key, commit.key());
  for (int tries = 0; tries < 2; ++tries)
    state.client().Insert(commit.shards()[1], "catalog.retired", rows, "same");
  EXPECT_EQ(Sql(2, "SELECT count() FROM catalog.retired"), "1\n");
  EXPECT_NE(cluster::Commit(state).key(), commit.key());
  ExpectAlike("marcsift import $X examples/book.mrk; marcsift export $X; marcsift verify $X");
  Output("marcsift compact $C");
  EXPECT_EQ(Sql(2, "SELECT count() FROM catalog.retired"), "0\n");
  EXPECT_EQ(Sql(2,
                "SELECT name FROM system.tables WHERE database = 'catalog' AND engine LIKE '%MergeTree' AND "
                "engine_full NOT LIKE '%fsync_after_insert = 1%'"),
            "");
}

TEST_F(ClusterTraps, OfTwoWritersOnOneStateOnlyOneCommits) {
  Load();
  const auto changes = store::Store::OpenToRead(url_, Connecting());
  const cluster::State state(url_, {});
  cluster::Commit first(state);
  cluster::Commit second(state);
  second.loads().clear();
  first.Finish(*changes, cluster::Commit::Effect::kAdds);
  EXPECT_THAT([&] { second.Finish(*changes, cluster::Commit::Effect::kHides); },
              ThrowsMessage<Error>(HasSubstr("another command changed")));
  ExpectAlike("marcsift export $X");

  // Founders race too.
  const std::string won = Output(R"(C=${C/catalog/raced}
      for i in 1 2 3 4; do marcsift import $C examples/book.mrk --again >/dev/null && echo won & done | wc -l)");
  EXPECT_NE(won, "0\n");
  EXPECT_EQ(Output("marcsift query ${C/catalog/raced} records --count"), won);
}

TEST_F(ClusterTraps, AnAnswerFromBeforeACompactionIsRefused) {
  Load();
  const cluster::State state(url_, {});
  Output("marcsift undo $C 1 && marcsift compact $C");
  EXPECT_THAT([&] { state.ForEach({"SELECT count() FROM catalog.all_records"}, [](cluster::Values) {}); },
              ThrowsMessage<Error>(HasSubstr("compacted meanwhile")));
}

TEST_F(ClusterTraps, AnErrorAfterTheFirstRowsIsNoRow) {
  const cluster::State state(url_, {});
  std::int64_t rows = 0;
  const auto read = [&] {
    state.client().Select({"SELECT number + throwIf(number = 3000000, 'late') FROM numbers(4000000)"},
                          [&rows](cluster::Values row) {
                            EXPECT_EQ(row[0].number, rows++);
                            return !HasFailure();
                          });
  };
  EXPECT_THAT(read, ThrowsMessage<Error>(HasSubstr("late")));
  EXPECT_GT(rows, 0);
}

TEST_F(ClusterTraps, ADotStopsAtALineBreakAndNoValueIsNotZero) {
  folder_.Write(
      "lines.json",
      R"([{"leader": "00000nam a2200000 i 4500", "fields": [{"500": {"ind1": " ", "ind2": " ", "subfields": [{"a": "a\nb"}]}}]},
                                  {"leader": "00000nam a2200000 i 4500", "fields": [{"001": "0"}]}])");
  ExpectAlike("marcsift import $X lines.json");
  EXPECT_EQ(Output(R"(marcsift query $C 'all 500 where $a matches "a.b"' --count)"), "0\n");
  EXPECT_EQ(Output(R"(marcsift query $C 'all 500 where $a matches "a\nb"' --count)"), "1\n");
  ExpectAlike("marcsift query $X 'records show 001, 500$a, year(500$a), length(001)' --format jsonl");
}

TEST_F(ClusterTraps, AListMayBeLongerThanAStatement) {
  Load();
  Output("{ marcsift query $S 'records show 001' --format tsv | tail -n 2; seq 7000001 7100000; } >long.txt");
  EXPECT_EQ(ExpectAlike(R"(marcsift query $X 'records where 001 in file "long.txt"' --count)").out, "2\n");
}

TEST_F(ClusterTraps, AGroupingSpillsToDisk) {
  Load();
  // The server spills by default, so marcsift must not turn that off, and must leave the grouping to it.
  EXPECT_NE(Sql(1, "SELECT getSetting('max_bytes_ratio_before_external_group_by')"), "0\n");
  EXPECT_THAT(Output("marcsift query $C 'all 650 count by $a' --explain"), HasSubstr("GROUP BY"));
  // This user's profile spills at once.
  EXPECT_EQ(Output("marcsift query ${C/:\\/\\//://careless@} 'all XXX count by tag, $a'"),
            Output("marcsift query $S 'all XXX count by tag, $a'"));
}

TEST_F(ClusterTraps, ANewerFormatAndAnotherDatabaseAreLeftAlone) {
  Load();
  Sql(1, "ALTER TABLE catalog.catalog MODIFY COMMENT 'marcsift 2 1'");
  ExpectRefusal("import $C examples/book.mrk", "the catalog has format 2");
  Sql(1, "CREATE DATABASE loans");
  Sql(1, "CREATE TABLE loans.records ENGINE = MergeTree ORDER BY n AS SELECT 1 AS n");
  ExpectRefusal("import ${C/catalog/loans} examples/book.mrk", "not a marcsift catalog");
}

}  // namespace
}  // namespace marcsift::test
