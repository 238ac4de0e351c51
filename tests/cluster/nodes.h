#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <string>

#include "store/patience.h"
#include "tests/support/program.h"

namespace marcsift::test {

// Two ClickHouse nodes of the test's own on the loopback address, which are ended with it. Their suites are
// named Cluster…, and are skipped unless MARCSIFT_TEST_CLUSTER is set, as scripts/check-cluster does.
class OnCluster : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  // Starts those that are not running.
  void StartNodes();
  std::string ProcessOf(int node) const;
  void Kill(int node) const;
  // The reply of node 1 or 2.
  std::string Sql(int node, const std::string& statement) const;

  // In a command, $C is the catalog, and $S a store beside it.
  RunResult Run(const std::string& command) const;
  std::string Output(const std::string& command) const;
  // Runs the command with $X as each of the two, and expects the same of both. Returns that.
  RunResult ExpectAlike(const std::string& command) const;
  static store::Patience Connecting();

  Workspace folder_;
  std::string url_;
};

}  // namespace marcsift::test
