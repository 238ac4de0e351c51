#include "output/reports/problems.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/strings.h"
#include "query/language/mistake.h"

namespace marcsift::output {
namespace {

// Each trial of a question is a pass over the findings.
constexpr int kMostTrialsPerRule = 8;

// An error in one record is worth as much as a warning in 5, or a notice in 25.
std::int64_t Worth(const Problem& problem) {
  const marc::Severity severity = problem.findings->severity;
  const std::int64_t weight = severity == marc::Severity::kWarning ? 5 : 1;
  return problem.findings->use.records * (severity == marc::Severity::kError ? 25 : weight);
}

bool Selects(query::Engine& engine, const Problem& problem) {
  try {
    return engine.Count(engine.Prepare(problem.question)) == problem.findings->use.records;
  } catch (const query::Mistake&) {
    return false;
  }
}

// Empty if there is a tag whose records no question selects.
std::vector<Problem> ByTag(query::Engine& engine, const std::string& rule, const RuleCensus& census,
                           const Subset& subset) {
  std::vector<Problem> problems;
  int trials = 0;
  for (const auto& [tag, findings] : census.tags) {
    const bool is_leader = tag == marc::kLeaderTag.text();
    const bool is_absent = findings.has_fieldless && !is_leader;
    std::string test = is_absent ? fmt::format("{} and without {}", FlaggedTest(rule), tag)
                                 : fmt::format("with {} {}", tag, FlaggedTest(rule));
    if (census.tags.size() == 1) test = FlaggedTest(rule);
    problems.push_back({rule, tag, &findings, subset.Question(test)});
    const bool is_certain = census.tags.size() == 1 || is_leader || (!is_absent && IsDigits(tag));
    if (!is_certain && (++trials > kMostTrialsPerRule || !Selects(engine, problems.back()))) return {};
  }
  return problems;
}

}  // namespace

// A name of one word could be a keyword.
std::string FlaggedTest(const std::string& rule) {
  return Contains(rule, "-") ? "flagged " + rule : "flagged \"" + rule + '"';
}

std::vector<const Keyed<PlaceCensus>::value_type*> Problem::Places() const {
  std::vector<const Keyed<PlaceCensus>::value_type*> places;
  for (const auto& place : findings->places) places.push_back(&place);
  std::ranges::stable_sort(places, std::greater(),
                           [](const auto* place) { return place->second.use.records; });
  return places;
}

std::vector<Example> Problem::Examples() const {
  std::vector<Example> examples;
  const auto places = Places();
  for (std::size_t round = 0; round < kMostExamples; ++round) {
    for (const auto* place : places) {
      if (examples.size() < kMostExamples && round < place->second.examples.size())
        examples.push_back(place->second.examples[round]);
    }
  }
  return examples;
}

validate::FixOffer Problem::Offer() const {
  validate::FixTally tally;
  for (const auto& [place, census] : findings->places)
    tally.Add(rule, Slice(place, 0, 3), TrimStart(Slice(place, 3)), census.use.count);
  if (tally.findings < findings->use.count)
    tally.offer.reach = std::min(tally.offer.reach, validate::FixReach::kSome);
  return tally.offer;
}

std::vector<Problem> RankProblems(query::Engine& engine, const Census& census, const Subset& subset) {
  std::vector<Problem> problems;
  for (const auto& [rule, counts] : census.rules) {
    const std::vector<Problem> by_tag = ByTag(engine, rule, counts, subset);
    problems.insert(problems.end(), by_tag.begin(), by_tag.end());
    if (by_tag.empty()) problems.push_back({rule, {}, &counts.all, subset.Question(FlaggedTest(rule))});
  }
  std::ranges::stable_sort(problems, std::greater(), Worth);
  return problems;
}

}  // namespace marcsift::output
