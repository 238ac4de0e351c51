#pragma once

#include <string>
#include <vector>

#include "output/reports/census.h"
#include "output/reports/subset.h"
#include "validate/fixes.h"

namespace marcsift::output {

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
  // Whether the rule's fix works on none of the findings, on some or on all.
  validate::FixOffer Offer() const;
};

// The test for a finding of this rule.
std::string FlaggedTest(const std::string& rule);

// Those most worth fixing come first. They point into `census`, which must be of the records in `subset`.
std::vector<Problem> RankProblems(query::Engine& engine, const Census& census, const Subset& subset);

}  // namespace marcsift::output
