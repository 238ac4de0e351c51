#include "cli/load_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "marc/formats/json.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"
#include "marc/text/wording.h"

namespace marcsift::cli {
namespace {

using RuleEntry = std::pair<std::string, import::LoadSummary::RuleCount>;

std::string CommonestFindings(const import::LoadSummary& summary) {
  constexpr std::size_t kShown = 5;
  std::vector<RuleEntry> rules(summary.by_rule.begin(), summary.by_rule.end());
  std::ranges::stable_sort(rules, std::greater(),
                           [](const RuleEntry& entry) { return entry.second.findings; });
  rules.resize(std::min(rules.size(), kShown));
  std::string text = "Commonest findings:\n";
  for (const auto& [rule, count] : rules) {
    text += fmt::format("  {:>{}}  {:<7}  {}\n", WithCommas(count.findings),
                        WithCommas(rules.front().second.findings).size(), marc::Name(count.severity),
                        marc::Printable(rule));
  }
  return text;
}

}  // namespace

std::string SummaryText(const import::LoadSummary& summary) {
  std::vector<std::string> fates;
  for (std::size_t i = 0; i < store::kFateNames.size(); ++i) {
    if (summary.fates.by_fate[i] > 0)
      fates.push_back(WithCommas(summary.fates.by_fate[i]) + ' ' +
                      ReplaceAll(store::kFateNames[i], "_", " "));
  }
  std::string text =
      fmt::format("Batch {} ({}): {} read{}{}.\n", summary.batch, marc::Printable(summary.name),
                  Counted(summary.fates.read(), "record"), fates.empty() ? "" : "; ", Join(fates, ", "));
  if (summary.fates[store::Fate::kAdded] + summary.fates[store::Fate::kReplaced] > 0) {
    text += fmt::format("{} errors, and {} warnings.\n",
                        Counted(summary.with_errors, "record has", "records have"),
                        Counted(summary.with_warnings, "has", "have"));
  }
  if (summary.waived > 0) text += Counted(summary.waived, "finding is", "findings are") + " waived.\n";
  return summary.by_rule.empty() ? text : text + CommonestFindings(summary);
}

std::string NextSteps(const import::LoadSummary& summary, const std::string& store) {
  const std::string path = marc::Printable(ShellQuoted(store));
  std::string text;
  if (!summary.by_rule.empty()) {
    text += fmt::format("To list them: marcsift check {}{} --list\n", path,
                        summary.batch > 1 ? fmt::format(" 'records in batch {}'", summary.batch) : "");
  }
  if (summary.fates[store::Fate::kSetAside] > 0)
    text += fmt::format("To list what was set aside: marcsift batches {} --set-aside\n", path);
  return text;
}

std::string SummaryJson(const import::LoadSummary& summary) {
  std::string json = fmt::format(R"({{"batch":{},"read":{})", summary.batch, summary.fates.read());
  for (std::size_t i = 0; i < store::kFateNames.size(); ++i)
    json += fmt::format(",\"{}\":{}", store::kFateNames[i], summary.fates.by_fate[i]);
  json += fmt::format(R"(,"with_errors":{},"with_warnings":{},"waived":{},"findings":{{)",
                      summary.with_errors, summary.with_warnings, summary.waived);
  for (const auto& [rule, count] : summary.by_rule) {
    if (!json.ends_with('{')) json += ',';
    marc::json::AppendString(json, rule);
    json += fmt::format(":{}", count.findings);
  }
  return json + "}}\n";
}

}  // namespace marcsift::cli
