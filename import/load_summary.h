#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "marc/finding.h"
#include "store/batches.h"
#include "store/chunk.h"

namespace marcsift::import {

struct LoadSummary {
  struct RuleCount {
    marc::Severity severity = marc::Severity::kNotice;
    std::int64_t findings = 0;
  };

  // Counts the findings of records that are being stored.
  void Count(const store::Chunk& chunk);

  store::BatchId batch = 0;
  std::string name;
  store::FateCounts fates;
  // Of the records read: those whose structure or encoding was not as it should be.
  std::int64_t repaired = 0;
  // Of the records added or replaced. A record may be in both of the first two.
  std::int64_t with_errors = 0;
  std::int64_t with_warnings = 0;
  std::int64_t waived = 0;
  std::map<std::string, RuleCount> by_rule;
  // Lines for standard error.
  std::vector<std::string> notices;
};

}  // namespace marcsift::import
