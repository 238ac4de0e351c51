#include "validate/lookup.h"

#include <algorithm>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "embedded/languages_txt.h"
#include "embedded/rules_txt.h"
#include "validate/optional_rules.h"
#include "validate/rules.h"
#include "validate/standard/definition_reader.h"

namespace marcsift::validate {

std::string_view FieldName(marc::Kind kind, marc::Tag tag) {
  const std::optional<OutlineLine> head = StandardOutline(kind, tag).Next(0);
  return head ? head->label : "";
}

std::vector<std::pair<std::string_view, std::string_view>> SubfieldNames(marc::Kind kind, marc::Tag tag) {
  std::vector<std::pair<std::string_view, std::string_view>> names;
  Outline outline = StandardOutline(kind, tag);
  if (!outline.Next(0)) return names;
  while (const auto line = outline.Next(1)) {
    if (line->name.starts_with('$') && !line->Attribute("obsolete"))
      names.emplace_back(line->name, line->label);
  }
  return names;
}

bool MayHaveSubfield(marc::Tag tag, marc::SubfieldCode code) {
  if (code == '9' || tag.number() < 0) return true;
  const std::string name = "$" + ToUtf8(code);
  bool is_defined = false;
  for (std::size_t kind = 0; kind < marc::kKindNames.size(); ++kind) {
    Outline outline = StandardOutline(static_cast<marc::Kind>(kind), tag);
    const std::optional<OutlineLine> head = outline.Next(0);
    if (!head) continue;
    if (head->Attribute("open")) return true;
    is_defined = true;
    while (const auto line = outline.Next(1)) {
      if (line->name == name) return true;
    }
  }
  return !is_defined;
}

std::optional<std::size_t> PositionCount(marc::Tag tag) {
  constexpr std::pair<marc::Tag, std::size_t> kCounts[] = {
      {marc::kLeaderTag, marc::kLeaderSize}, {"005", 16}, {"006", 18}, {"007", 23}, {"008", 40}};
  for (const auto& [fixed, count] : kCounts) {
    if (fixed == tag) return count;
  }
  return std::nullopt;
}

bool IsRepeatable(marc::Kind kind, marc::Tag tag) {
  const std::optional<OutlineLine> head = StandardOutline(kind, tag).Next(0);
  return !head || !head->Attribute("NR");
}

std::string_view LanguageName(std::string_view code) {
  if (code.size() != 3 || !std::ranges::all_of(code, IsLower)) return "";
  const std::optional<OutlineLine> line = Outline::From(embedded::kLanguagesTxt, code).Next(0);
  return line ? line->label : "";
}

std::vector<RuleSummary> RuleSummaries() {
  std::vector<RuleSummary> summaries;
  Outline outline(embedded::kRulesTxt);
  while (const auto head = outline.Next(0)) {
    RuleSummary summary{
        .name = head->name, .explanation = head->label, .group = head->Attribute("group").value_or("")};
    while (const auto line = outline.Next(1))
      (line->name == "fix" ? summary.fix : summary.example) = line->label;
    const auto* rule = std::ranges::find(kRules, summary.name, &marc::Rule::name);
    if (rule != std::end(kRules)) summary.severity = rule->severity;
    const auto* optional = std::ranges::find(kOptionalRules, summary.name, &marc::Rule::name);
    summary.is_optional = optional != std::end(kOptionalRules);
    if (summary.is_optional) summary.severity = optional->severity;
    summaries.push_back(summary);
  }
  return summaries;
}

}  // namespace marcsift::validate
