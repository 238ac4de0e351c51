#include "import/load_summary.h"

#include <algorithm>

namespace marcsift::import {

void LoadSummary::Count(const store::Chunk& chunk) {
  for (const store::Chunk::RecordRow& record : chunk.records) {
    if ((record.flags & marc::FlagOf(marc::Severity::kError)) != 0) ++with_errors;
    if ((record.flags & marc::FlagOf(marc::Severity::kWarning)) != 0) ++with_warnings;
    for (const marc::Finding& finding : record.findings) {
      if (finding.waived) {
        ++waived;
        continue;
      }
      RuleCount& count = by_rule[finding.rule];
      count.severity = std::max(count.severity, finding.severity);
      ++count.findings;
    }
  }
}

}  // namespace marcsift::import
