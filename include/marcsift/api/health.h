#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "marcsift/context.h"
#include "marcsift/record.h"

namespace marcsift::api {

struct HealthRequest {
  std::string store = {};
  std::string batch = {};  // Its number or name. Only the records that it last changed are then counted.
};

// Some records, and the question that selects just those.
struct HealthBar {
  std::string label = {};
  std::int64_t records = 0;
  std::string question = {};
};

struct HealthChart {
  std::string title = {};
  std::vector<HealthBar> bars = {};
};

enum class FixReach : std::uint8_t { kNone, kSome, kAll };

// One rule's findings in one tag, or in all tags where no question can tell them apart.
struct HealthProblem {
  std::string rule = {};
  Severity severity = Severity::kNotice;
  std::string tag = {};
  std::string tag_name = {};
  std::int64_t records = 0;
  std::string example = {};
  // These two are empty for a house rule.
  std::string explanation = {};
  std::string usual_fix = {};
  std::string question = {};
  FixReach reach = FixReach::kNone;
  // The change that applies the rule's fix; where it has none, the start of one, up to its `then`.
  std::string change = {};
};

struct HealthResult {
  std::int64_t records = 0;
  std::int64_t waived = 0;
  // By their gravest finding: clean, notice, warning and error.
  std::vector<HealthBar> health = {};
  std::vector<HealthProblem> problems = {};  // Those most worth fixing come first.
  std::string safe_fixes = {};  // The change that applies those that take no judgment, if any would.
  std::vector<HealthChart> charts = {};
};

// The overview of Report, as values.
HealthResult Health(const HealthRequest& request, const Context& context = {});

}  // namespace marcsift::api
