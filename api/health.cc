#include "marcsift/api/health.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/open_source.h"
#include "base/text/strings.h"
#include "output/reports/problems.h"
#include "query/language/lexer.h"
#include "store/batches.h"
#include "validate/lookup.h"

namespace marcsift::api {
namespace {

using output::Census;

// Its `question` is only a test, until Completed.
using Bars = std::vector<HealthBar>;

constexpr std::size_t kMostBars = 10;
constexpr std::string_view kIsBibliographic = R"(kind = "bibliographic")";

Bars LargestBars(Bars bars) {
  std::ranges::stable_sort(bars, std::greater(), &HealthBar::records);
  bars.resize(std::min(bars.size(), kMostBars));
  return bars;
}

Bars GravestFindings(const output::Health& health) {
  return {{"clean", health.clean, "not flagged"},
          {"notice", health.notices, "flagged notice and not flagged warning and not flagged error"},
          {"warning", health.warnings, "flagged warning and not flagged error"},
          {"error", health.errors, "flagged error"}};
}

Bars RuleBars(const Census& census) {
  Bars bars;
  for (const auto& [rule, counts] : census.rules)
    bars.push_back({rule, counts.all.use.records, output::FlaggedTest(rule)});
  return LargestBars(std::move(bars));
}

Bars MissingFieldBars(const Census& census) {
  Bars bars;
  for (std::size_t i = 0; i < std::size(output::kCoreFields); ++i) {
    const output::CoreField& field = output::kCoreFields[i];
    const std::string_view kind = marc::Name(field.kind);
    HealthBar bar{fmt::format("{} ({}){}", field.name, field.tags,
                              census.kinds.size() > 1 ? fmt::format(", {}", kind) : ""),
                  0, fmt::format(R"(where kind = "{}" and without {})", kind, field.tags)};
    for (const auto& [name, material] : census.materials)
      bar.records +=
          material.kind == field.kind ? material.health.records() - material.with_core_field[i] : 0;
    bars.push_back(std::move(bar));
  }
  return LargestBars(std::move(bars));
}

Bars TypeFieldBars(const Census& census) {
  const auto& having = census.by_type_fields;
  const auto test = [](std::string_view words) {
    return fmt::format("where {} and {}", kIsBibliographic, words);
  };
  return {{"All three", having[3], test("with 336 and with 337 and with 338")},
          {"One or two", having[1] + having[2],
           test("with 336-338 and (without 336 or without 337 or without 338)")},
          {"None", having[0], test("without 336-338")}};
}

Bars MaterialBars(const Census& census) {
  Bars bars;
  for (const auto& [name, material] : census.materials) {
    const std::string test =
        fmt::format(R"({} = "{}")", material.kind == marc::Kind::kBibliographic ? "material" : "kind", name);
    bars.push_back(
        {name, material.health.records(),
         "where " + (name == "unknown" ? fmt::format("{} and without material", kIsBibliographic) : test)});
  }
  return LargestBars(std::move(bars));
}

Bars LanguageBars(const Census& census) {
  Bars bars;
  for (const auto& [code, use] : census.languages) {
    if (const std::string_view name = validate::LanguageName(code); !name.empty())
      bars.push_back({std::string(name), use.records, "where language = " + query::InQuotes(code)});
  }
  return LargestBars(std::move(bars));
}

Bars DecadeBars(const Census& census) {
  Bars bars;
  for (const auto& [decade, use] : census.decades) {
    if (IsDigit(decade.front()))
      bars.push_back(
          {decade, use.records,
           fmt::format(R"(where {} and 008/07-09 = "{}")", kIsBibliographic, decade.substr(0, 3))});
  }
  bars = LargestBars(std::move(bars));
  std::ranges::sort(bars, {}, &HealthBar::label);
  return bars;
}

Bars BatchBars(const Census& census, const store::Store& store) {
  std::map<store::BatchId, std::string> names = output::BatchNames(store);
  Bars bars;
  for (auto batch = census.batches.rbegin(); batch != census.batches.rend() && bars.size() < kMostBars;
       ++batch) {
    bars.push_back({fmt::format("{}: {}", batch->first, names[batch->first]), batch->second.errors,
                    fmt::format("in batch {} and flagged error", batch->first)});
  }
  return census.batches.size() > 1 ? bars : Bars();
}

Bars Completed(Bars bars, const output::Subset& subset) {
  for (HealthBar& bar : bars) bar.question = subset.Question(bar.question);
  return bars;
}

// The start of a change to the problem's own fields, or to its records where it is in none.
std::string SelectionOf(const output::Problem& problem, const output::Subset& subset) {
  if (!IsDigits(problem.tag) || problem.findings->has_fieldless) return problem.question;
  const std::string within =
      subset.IsEverything() ? "" : " and" + subset.Question().substr(std::string_view("records").size());
  return fmt::format("all {} {}{}", problem.tag, output::FlaggedTest(problem.rule), within);
}

HealthProblem ProblemAsValues(const output::Problem& problem, const Census& census,
                              const output::Subset& subset, const std::vector<validate::RuleSummary>& rules) {
  const auto rule = std::ranges::find(rules, problem.rule, &validate::RuleSummary::name);
  const validate::RuleSummary summary = rule != rules.end() ? *rule : validate::RuleSummary();
  const auto reach = static_cast<FixReach>(problem.Offer().reach);
  return {problem.rule,
          static_cast<Severity>(problem.findings->severity),
          problem.tag,
          std::string(output::TagName(census, problem.tag)),
          problem.findings->use.records,
          problem.Examples().at(0).message,
          std::string(summary.explanation),
          std::string(summary.fix),
          problem.question,
          reach,
          SelectionOf(problem, subset) + " then " + (reach == FixReach::kNone ? "" : "fix " + problem.rule)};
}

}  // namespace

HealthResult Health(const HealthRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    const std::unique_ptr<query::Engine> engine = session.MakeEngine(*store);
    output::Subset subset;
    query::RecordSet selected;
    if (!request.batch.empty()) {
      subset.NarrowToBatch(store::FindBatch(*store, request.batch).id);
      selected = engine->SelectRecords(engine->Prepare(subset.Question()));
    }
    const Census census =
        output::TakeCensus(*engine, {.records = subset.IsEverything() ? nullptr : &selected});
    HealthResult result{census.health.records(), census.waived,
                        Completed(GravestFindings(census.health), subset)};
    const std::vector<validate::RuleSummary> rules = validate::RuleSummaries();
    for (const output::Problem& problem : output::RankProblems(*engine, census, subset)) {
      result.problems.push_back(ProblemAsValues(problem, census, subset, rules));
      if (problem.Offer().is_safe) result.safe_fixes = subset.Question("flagged") + " then fix";
    }
    const HealthChart charts[] = {{"Records that break a rule", RuleBars(census)},
                                  {"Records that lack a core field", MissingFieldBars(census)},
                                  {"Material", MaterialBars(census)},
                                  {"Use of 336, 337 and 338", TypeFieldBars(census)},
                                  {"Commonest languages", LanguageBars(census)},
                                  {"Commonest decades", DecadeBars(census)},
                                  {"Records with errors, by batch", BatchBars(census, *store)}};
    for (HealthChart chart : charts) {
      std::erase_if(chart.bars, [](const HealthBar& bar) { return bar.records == 0; });
      if (!chart.bars.empty()) result.charts.push_back({chart.title, Completed(chart.bars, subset)});
    }
    return result;
  });
}

}  // namespace marcsift::api
