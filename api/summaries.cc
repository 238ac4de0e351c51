#include "marcsift/api/summaries.h"

#include "base/text/json.h"

namespace marcsift::api {
namespace {

Json FindingCountsJson(const FindingCounts& counts) {
  return Json::Object(
      {{"errors", counts.errors}, {"warnings", counts.warnings}, {"notices", counts.notices}});
}

}  // namespace

std::string SummaryJson(const ImportResult& result) {
  Json findings = Json::Object({});
  for (const auto& [rule, count] : result.findings) findings.Add(rule, count.findings);
  return Json::Object({{"batch", result.batch},
                       {"read", result.read},
                       {"added", result.added},
                       {"replaced", result.replaced},
                       {"unchanged", result.unchanged},
                       {"skipped", result.skipped},
                       {"deleted", result.deleted},
                       {"set_aside", result.set_aside},
                       {"with_errors", result.with_errors},
                       {"with_warnings", result.with_warnings},
                       {"waived", result.waived},
                       {"findings", findings}})
      .text();
}

std::string SummaryJson(const EditResult& result, const std::string& more) {
  std::string text = Json::Object({{"batch", result.batch},
                                   {"selected", result.selected},
                                   {"changed", result.changed},
                                   {"deleted", result.deleted},
                                   {"unchanged", result.unchanged},
                                   {"passed_over", result.passed_over},
                                   {"mended", FindingCountsJson(result.mended)},
                                   {"made", FindingCountsJson(result.made)}})
                         .text();
  return text.insert(text.size() - 1, more);
}

}  // namespace marcsift::api
