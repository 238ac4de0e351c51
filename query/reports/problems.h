#pragma once

#include <string>
#include <vector>

#include "query/reports/census.h"
#include "query/reports/scope.h"

namespace marcsift::query {

// One rule's findings in one tag, or in all tags where no question can tell them apart.
struct Problem {
  std::string rule;
  std::string tag;  // Empty for all.
  const FindingCensus* findings = nullptr;
  std::string question;  // Selects exactly the records that have it.

  // The commonest first.
  std::vector<const Keyed<PlaceCensus>::value_type*> Places() const;
  // From different places where there are several.
  std::vector<Example> Examples() const;
};

// Those most worth fixing come first. They point into `census`, which must be of the records in `scope`.
std::vector<Problem> RankProblems(Engine& engine, const Census& census, const Scope& scope);

}  // namespace marcsift::query
