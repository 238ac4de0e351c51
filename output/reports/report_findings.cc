// The parts of the report that tell what to fix.
#include <fmt/format.h>

#include <algorithm>

#include "base/text/strings.h"
#include "base/text/wording.h"
#include "output/reports/html.h"
#include "output/reports/report_sections.h"
#include "output/reports/stats.h"
#include "validate/fixes.h"
#include "validate/lookup.h"

namespace marcsift::output {
namespace {

using html::Escaped;

constexpr std::size_t kPriorities = 5;
constexpr std::size_t kMostPlaces = 8;
// Keeps the page small enough to mail, whatever the records hold.
constexpr std::size_t kMostFindingBytes = 2'500'000;

std::string Id(std::size_t index) { return fmt::format("finding-{}", index + 1); }

std::string Badge(const Problem& problem) {
  return fmt::format(R"(<span class="badge {0}">{0}</span>)", marc::Name(problem.findings->severity));
}

std::string Where(const ReportData& data, const Problem& problem) {
  if (problem.tag.empty()) return "Several fields";
  if (problem.tag == marc::kLeaderTag.text()) return "Leader";
  return fmt::format("<code>{}</code> {}", Escaped(problem.tag), Escaped(TagName(data.census, problem.tag)));
}

// bad-indicator gives "Bad indicator".
std::string InWords(const std::string& rule) {
  std::string words = ReplaceAll(rule, "-", " ");
  if (!words.empty() && IsLower(words[0])) words[0] = static_cast<char>(words[0] - 'a' + 'A');
  return words;
}

// The rules' texts put commands between backticks.
std::string WithCode(std::string_view text) {
  std::string html;
  bool is_code = true;
  for (const std::string_view piece : Split(text, '`')) {
    is_code = !is_code;
    html += is_code ? "<code>" + Escaped(piece) + "</code>" : Escaped(piece);
  }
  return html;
}

std::string Explanation(const std::vector<validate::RuleSummary>& rules, const std::string& name) {
  const auto rule = std::ranges::find(rules, name, &validate::RuleSummary::name);
  if (rule == rules.end()) return "<p>This is a house rule.</p>";
  return fmt::format("<p>{}</p><p><b>Usual fix.</b> {}</p>", WithCode(rule->explanation),
                     WithCode(rule->fix));
}

std::string Detail(const ReportData& data, const Problem& problem) {
  std::string detail;
  if (problem.findings->places.size() > 1) {
    std::vector<html::ChartLine> places;
    for (const auto* place : problem.Places()) {
      places.push_back({"<code>" + Escaped(place->first) + "</code>", place->second.use.records,
                        marc::Name(problem.findings->severity)});
    }
    detail += "<h4>Records by place</h4>" + html::BarChart(places, kMostPlaces);
  }
  detail += "<h4>Examples</h4><ul class=\"examples\">";
  for (const Example& example : problem.Examples()) {
    const marc::Record* record = data.engine.connection().fetcher().Normalized(example.record_id);
    if (record != nullptr) detail += ExampleHtml(*record, example);
  }
  const std::string file =
      problem.rule +
      (problem.tag.size() == 3 && std::ranges::all_of(problem.tag, IsAlphanumeric) ? '-' + problem.tag : "") +
      ".mrk";
  return detail +
         fmt::format(R"(</ul><h4>Export {}</h4><p class="command"><code>{}</code><button>Copy</button></p>)",
                     problem.findings->use.records == 1
                         ? "the record"
                         : "all " + Counted(problem.findings->use.records, "record"),
                     Escaped(data.options.export_command(problem.question, file)));
}

std::string FixMark(const Problem& problem) {
  const validate::FixReach reach = problem.Offer().reach;
  if (reach == validate::FixReach::kNone) return {};
  return fmt::format(R"( <span class="fixable">{}can be fixed</span>)",
                     reach == validate::FixReach::kSome ? "some " : "");
}

std::string FixCommandHtml(const ReportData& data, const std::string& rule) {
  const Subset& subset = data.options.subset;
  return fmt::format(R"(<p class="command"><code>{}</code><button>Copy</button></p>)",
                     Escaped(data.options.fix_command(rule, subset.IsEverything() ? "" : subset.Question())));
}

std::string FixHtml(const ReportData& data, const Problem& problem) {
  const validate::FixReach reach = problem.Offer().reach;
  if (reach == validate::FixReach::kNone) return {};
  const std::vector<validate::FixableRule> rules = validate::FixableRules();
  const validate::FixableRule& rule = *std::ranges::find(rules, problem.rule, &validate::FixableRule::name);
  return fmt::format("<h4>Fix {}</h4><p>This works on the rule's findings in every field. {} {}</p>{}",
                     reach == validate::FixReach::kSome ? "some of them" : "them", Escaped(rule.safely),
                     Escaped(rule.if_named), FixCommandHtml(data, problem.rule));
}

std::string SafeFixesHtml(const ReportData& data) {
  if (std::ranges::none_of(data.problems, [](const Problem& problem) { return problem.Offer().is_safe; }))
    return {};
  return "<p class=\"remark\">This applies all the fixes that take no judgment.</p>" +
         FixCommandHtml(data, "");
}

}  // namespace

std::string PrioritiesHtml(const ReportData& data) {
  if (data.problems.empty()) return "<p class=\"card\">Nothing: every record is clean.</p>";
  std::string list = "<ol class=\"priorities\">";
  for (std::size_t i = 0; i < std::min(kPriorities, data.problems.size()); ++i) {
    const Problem& problem = data.problems[i];
    const std::int64_t records = problem.findings->use.records;
    list += fmt::format(
        R"(<li><a href="#{}"><span class="what"><b>{}</b> in {} {}<small>For example: {}</small></span>)"
        R"(<span class="size"><b>{}</b><small>{} · {}</small></span></a></li>)",
        Id(i), Escaped(InWords(problem.rule)), Where(data, problem), Badge(problem) + FixMark(problem),
        html::Message(problem.Examples().at(0).message), WithCommas(records),
        records == 1 ? "record" : "records", Escaped(Percent(records, data.census.health.records())));
  }
  return list + "</ol>" + SafeFixesHtml(data);
}

std::string FindingsHtml(const ReportData& data) {
  if (data.problems.empty()) return {};
  const std::vector<validate::RuleSummary> rules = validate::RuleSummaries();
  std::string rows;
  std::size_t shown = 0;
  for (; shown < data.problems.size() && rows.size() < kMostFindingBytes; ++shown) {
    const Problem& problem = data.problems[shown];
    const Use& use = problem.findings->use;
    rows += html::TableRow(
        html::TextCell(fmt::format(R"(<button class="opener" aria-expanded="false">{}</button>)",
                                   Escaped(problem.rule))) +
            html::TextCell(Where(data, problem) + FixMark(problem)) +
            html::KeyedCell(marc::FlagOf(problem.findings->severity), Badge(problem)) +
            html::NumberCell(use.records) +
            html::ShareCell(use.records, data.census.health.records(), "extra") +
            html::NumberCell(use.count, "extra"),
        Id(shown), Explanation(rules, problem.rule) + Detail(data, problem) + FixHtml(data, problem));
  }
  const std::size_t left_out = data.problems.size() - shown;
  return "<p class=\"remark\">Open a finding for its explanation, examples and the command that exports its "
         "records.</p>" +
         html::Table("findings", {"Rule", "Field", "Severity", "#Records", "~#Share", "~#Findings"}, rows,
                     true) +
         (left_out > 0 ? fmt::format("<p class=\"remark\">{} rarer ones are left out. <code>marcsift "
                                     "check</code> lists all.</p>",
                                     left_out)
                       : "");
}

}  // namespace marcsift::output
