#include "tests/cluster/nodes.h"

#include <fmt/format.h>

#include <iostream>

#include "base/text/strings.h"
#include "base/text/wording.h"
#include "cluster/open.h"

namespace marcsift::test {
namespace {

std::string ClusterScript(const std::string& action) {
  return "CLUSTER_DIR=nodes " + ShellQuoted(SourcePath("scripts/cluster")) + ' ' + action;
}

}  // namespace

void OnCluster::SetUp() {
  if (std::getenv("MARCSIFT_TEST_CLUSTER") == nullptr) GTEST_SKIP() << "scripts/check-cluster runs this";
  StartNodes();
  ASSERT_THAT(url_, testing::StartsWith("clickhouse://127.0.0.1:"));
}

void OnCluster::TearDown() {
  if (url_.empty()) return;
  if (HasFailure()) std::cerr << folder_.Run("grep -ah -A30 Fatal nodes/*.log | cut -c-300 | head -60").out;
  folder_.Output(ClusterScript("stop"));
}

void OnCluster::StartNodes() { url_ = Trim(folder_.Output(ClusterScript("start"))); }

std::string OnCluster::ProcessOf(int node) const { return folder_.Read(fmt::format("nodes/{}.pid", node)); }

void OnCluster::Kill(int node) const { folder_.Output(ClusterScript(fmt::format("stop {}", node))); }

std::string OnCluster::Sql(int node, const std::string& statement) const {
  return folder_.Output(ClusterScript(fmt::format("sql {} {}", node, ShellQuoted(statement))));
}

RunResult OnCluster::Run(const std::string& command) const {
  return folder_.Run(fmt::format("C={} S=catalog.db\n{}", ShellQuoted(url_), command));
}

std::string OnCluster::Output(const std::string& command) const {
  const RunResult result = Run(command);
  EXPECT_EQ(result.status, 0) << command << '\n' << result.err;
  return result.out;
}

RunResult OnCluster::ExpectAlike(const std::string& command) const {
  const auto neutral = [this](std::string text) {
    for (const std::string& name : {'\'' + url_ + '\'', url_}) text = ReplaceAll(text, name, "catalog.db");
    for (std::size_t end = text.find('Z', 19); end != std::string::npos; end = text.find('Z', end + 1)) {
      if (text[end - 3] == ':' && text[end - 9] == 'T') text.replace(end - 19, 19, 19, '-');
    }
    return text;
  };
  RunResult of_store = Run("X=$S\n" + command);
  const RunResult of_catalog = Run("X=$C\n" + command);
  EXPECT_EQ(of_catalog.status, of_store.status) << command << '\n' << of_catalog.err;
  EXPECT_EQ(neutral(of_catalog.out), neutral(of_store.out)) << command;
  EXPECT_EQ(neutral(of_catalog.err), neutral(of_store.err)) << command;
  return of_store;
}

store::Patience OnCluster::Connecting() {
  return {.connect = [](const std::string& address) { return cluster::OpenCatalog(address, {2}); }};
}

}  // namespace marcsift::test
