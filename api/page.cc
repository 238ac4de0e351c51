#include "marcsift/api/page.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/open_source.h"
#include "api/plain_values.h"
#include "base/text/strings.h"
#include "embedded/audit_txt.h"
#include "embedded/surveys_txt.h"
#include "output/clauses.h"
#include "query/language/plain_words.h"
#include "query/plan/plan.h"
#include "query/wording/understand.h"

namespace marcsift::api {
namespace {

std::vector<PageColumn> PageColumnsOf(const query::Question& question) {
  std::vector<PageColumn> columns;
  for (const query::Column& column : question.count_by.empty() ? question.show : question.count_by)
    columns.push_back({column.name, (column.each ? "each " : "") + column.name});
  if (!question.count_by.empty()) columns.push_back({"count", "count"});
  if (!columns.empty()) return columns;
  const query::plan::Plan plan = query::plan::PlanRows(question, query::Coverage::kWholeStore);
  for (const query::plan::NamedScalar& column : std::get<query::plan::RowList>(plan.result).columns) {
    const auto* joined = std::get_if<query::plan::Joined>(&column.value.node);
    const auto* lines =
        joined != nullptr ? std::get_if<query::plan::FieldLines>(&joined->values->node) : nullptr;
    std::string value = column.name == "shared" ? "" : column.name;
    if (lines != nullptr && column.name == "fields")
      value = std::get<query::plan::FieldScan>(lines->fields.driver).tags.ToString();
    columns.push_back({column.name, std::move(value)});
  }
  return columns;
}

}  // namespace

ReadingResult ReadText(const ReadingRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::vector<std::string> house_rules = query::HouseRuleNames(*session.OpenStore(request.store));
    query::Change change{.question_size = request.text.size()};
    if (query::IsChange(request.text)) change = query::UnderstandChange(request.text, house_rules);
    const query::ResolvedQuestion resolved =
        query::Understand(TrimEnd(Slice(request.text, 0, change.question_size)), house_rules);
    for (const std::string& note : resolved.notes) session.Remark(note);
    for (const std::string& note : change.notes) session.Remark(note);
    const query::Question& question = resolved.question;
    return ReadingResult{query::InPlainWords(question), output::ClausesOf(question).Selection()};
  });
}

PageResult Page(const PageRequest& request, const Context& context) {
  return InSession(context, request.source.path, [&](Session& session) {
    OpenSource source(session, request.source, {{.question = request.question}},
                      {.tags = {}, .findings = false, .arrivals = false});
    query::ResolvedQuestion resolved = source.AskWithLimit(request.question);
    query::Question& question = resolved.question;
    const output::Clauses clauses = output::ClausesOf(question);
    PageResult page{.unit = UnitOf(question),
                    .is_survey = !question.count_by.empty(),
                    .columns = PageColumnsOf(question),
                    .selection = clauses.Selection(),
                    .output = clauses.output,
                    .order = clauses.order};
    // The default columns start with the id.
    const bool adds_id = !question.show.empty();
    if (adds_id) question.show.insert(question.show.begin(), {{query::Fact::kId}, "id"});
    std::int64_t end = request.offset + request.limit + 1;
    if (resolved.wording) end = std::min(end, resolved.wording->limit.value_or(end));
    std::int64_t seen = 0;
    source.engine().ForEachRow(
        query::Engine::RowsOf(resolved), end, [] {},
        [&](const query::Row& row) {
          page.has_more = std::ssize(page.rows) == request.limit;
          if (seen++ < request.offset || page.has_more) return true;
          PageRow& kept =
              page.rows.emplace_back(PageRow{.record = page.is_survey ? 0 : row.front().AsNumber()});
          for (const query::Cell& cell : std::span(row).subspan(adds_id ? 1 : 0))
            kept.cells.push_back(cell.type != query::Cell::Type::kNull ? std::optional(cell.text)
                                                                       : std::nullopt);
          return true;
        });
    return page;
  });
}

std::string DrillDown(const DrillDownRequest& request, const Context& context) {
  return InSession(context, request.source.path, [&](Session& session) {
    OpenSource source(session, request.source, {{.question = request.question}});
    const query::ResolvedQuestion survey = source.engine().Prepare(request.question);
    const std::size_t keys = survey.question.count_by.size();
    const std::optional<std::int64_t> count = keys > 0 && request.cells.size() == keys + 1
                                                  ? ParseDigits(request.cells.back().value_or(""))
                                                  : std::nullopt;
    if (!count) throw BadRequest("this is not a row of that survey");
    if (survey.reads_authorities) source.NeedAuthorities();
    std::optional<std::string> question = output::QuestionForGroup(
        source.engine(), survey.question, std::span(request.cells).first(keys), *count);
    if (!question)
      throw BadRequest("no question was found that gives just what this row counts",
                       {"if the store has changed, ask the survey again"});
    return std::move(*question);
  });
}

std::vector<ReadyQuestion> ReadyQuestions() {
  std::vector<ReadyQuestion> questions;
  // A comment after an empty line starts a topic.
  constexpr std::string_view kTopicStart = "\n\n# ";
  for (const std::string_view file : {embedded::kSurveysTxt, embedded::kAuditTxt}) {
    for (std::size_t start = file.find(kTopicStart); start != std::string_view::npos;) {
      start += kTopicStart.size();
      const std::size_t end = file.find(kTopicStart, start);
      std::string_view lines = file.substr(start, end - start);
      const std::string topic(ConsumeLine(lines));
      for (query::NamedQuestion& named : query::ParseAudit(lines, topic))
        questions.push_back({topic, std::move(named.name), std::move(named.question)});
      start = end;
    }
  }
  return questions;
}

}  // namespace marcsift::api
