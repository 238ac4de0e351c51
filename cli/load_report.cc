#include "cli/load_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "cli/answer.h"

namespace marcsift::cli {
namespace {

using RuleEntry = std::pair<std::string, api::RuleCount>;

constexpr std::pair<std::string_view, std::int64_t api::ImportResult::*> kFates[] = {
    {"added", &api::ImportResult::added},         {"replaced", &api::ImportResult::replaced},
    {"unchanged", &api::ImportResult::unchanged}, {"skipped", &api::ImportResult::skipped},
    {"deleted", &api::ImportResult::deleted},     {"set_aside", &api::ImportResult::set_aside}};

std::string CommonestFindings(const api::ImportResult& summary) {
  constexpr std::size_t kShown = 5;
  std::vector<RuleEntry> rules(summary.findings.begin(), summary.findings.end());
  std::ranges::stable_sort(rules, std::greater(),
                           [](const RuleEntry& entry) { return entry.second.findings; });
  rules.resize(std::min(rules.size(), kShown));
  std::string text = "Commonest findings:\n";
  for (const auto& [rule, count] : rules) {
    text += fmt::format("  {:>{}}  {:<7}  {}\n", WithCommas(count.findings),
                        WithCommas(rules.front().second.findings).size(), NameOf(count.severity),
                        Printable(rule));
  }
  return text;
}

}  // namespace

std::string SummaryText(const api::ImportResult& summary) {
  std::vector<std::string> fates;
  for (const auto& [name, count] : kFates) {
    if (summary.*count > 0) fates.push_back(WithCommas(summary.*count) + ' ' + ReplaceAll(name, "_", " "));
  }
  std::string text =
      fmt::format("Batch {} ({}): {} read{}{}.\n", summary.batch, Printable(summary.name),
                  Counted(summary.read, "record"), fates.empty() ? "" : "; ", Join(fates, ", "));
  if (summary.added + summary.replaced > 0) {
    text += fmt::format("{} errors, and {} warnings.\n",
                        Counted(summary.with_errors, "record has", "records have"),
                        Counted(summary.with_warnings, "has", "have"));
  }
  if (summary.waived > 0) text += Counted(summary.waived, "finding is", "findings are") + " waived.\n";
  return summary.findings.empty() ? text : text + CommonestFindings(summary);
}

std::string NextSteps(const api::ImportResult& summary, const std::string& store) {
  const std::string path = Printable(ShellQuoted(store));
  std::string text;
  if (!summary.findings.empty()) {
    text += fmt::format("To list them: marcsift check {}{} --list\n", path,
                        summary.batch > 1 ? fmt::format(" 'records in batch {}'", summary.batch) : "");
  }
  if (summary.set_aside > 0)
    text += fmt::format("To list what was set aside: marcsift batches {} --set-aside\n", path);
  return text;
}

}  // namespace marcsift::cli
