// The writer or a node is killed after one piece after another of what the writer sends.
#include <fmt/format.h>

#include <filesystem>

#include "base/text/wording.h"
#include "tests/cluster/nodes.h"

namespace marcsift::test {
namespace {

struct Crash {
  const char* name;
  const char* command;
  int victim;  // A node, or 0 for the writer.
  int stride;
  bool is_first_load = false;
};

void PrintTo(const Crash& crash, std::ostream* out) { *out << crash.name; }

class ClusterCrash : public OnCluster, public testing::WithParamInterface<Crash> {};

TEST_P(ClusterCrash, LeavesTheChangeWholeOrAbsent) {
  const Crash& crash = GetParam();
  const auto content = [this](const std::string& name) {
    return Run(fmt::format("marcsift export {0} --format text && marcsift query {0} 'all XXX count by tag, "
                           "batch, rule'",
                           name))
        .out;
  };
  const std::string command = std::string("marcsift ") + crash.command;
  if (!crash.is_first_load)
    ExpectAlike(
        "marcsift import $X examples/catalog.mrk && marcsift import $X examples/vendor.mrk --match 001");
  const std::string before = content("$S");
  Output("X=$S; " + command);
  const std::string after = content("$S");

  int kills = 0;
  for (int point = 1 + crash.stride / 2; !HasFailure(); point += crash.stride) {
    SCOPED_TRACE(point);
    std::filesystem::remove(folder_.Path("mark"));
    const RunResult run =
        Run(fmt::format("X=$C; ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD={} FAULT=send FAULT_AT={} "
                        "FAULT_MARK=mark {} {}",
                        ShellQuoted(MARCSIFT_FAULTS_LIBRARY), point,
                        crash.victim > 0 ? "FAULT_PID=" + ProcessOf(crash.victim) : "", command));
    if (crash.victim > 0) StartNodes();
    const std::string now = content("$C");
    if (run.status == 0) {
      EXPECT_EQ(now, after);
    } else if (now != after) {
      EXPECT_EQ(now, before) << run.err;
    }
    if (!std::filesystem::exists(folder_.Path("mark")) || (now == after && after != before)) break;
    ++kills;
  }
  EXPECT_GE(kills, 5);
  EXPECT_EQ(content("$C"), after);
  Output("marcsift verify $C && marcsift compact $C && marcsift verify $C");
}

constexpr const char* kChange = R"(edit $X 'records with 245 then add "599 ## $a seen"')";

INSTANTIATE_TEST_SUITE_P(Of, ClusterCrash,
                         testing::Values(Crash{"FirstLoad", "import $X examples/catalog.mrk", 0, 9, true},
                                         Crash{"Change", kChange, 0, 3}, Crash{"Undo", "undo $X 2", 0, 5},
                                         Crash{"Compaction", "compact $X --through 2", 0, 19},
                                         Crash{"FirstNode", kChange, 1, 17},
                                         Crash{"SecondNode", kChange, 2, 17}),
                         [](const auto& crash) { return crash.param.name; });

}  // namespace
}  // namespace marcsift::test
