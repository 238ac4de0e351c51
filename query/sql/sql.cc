#include "query/sql/sql.h"

#include "query/sql/renderer.h"

namespace marcsift::query {
namespace {

Sql Rendered(plan::Plan plan) {
  Sql sql = sqlite::Renderer(plan, false).Statement();
  if (!sql.parameters.empty()) sql.text_with_literals = sqlite::Renderer(plan, true).Statement().text;
  sql.plan = std::make_shared<plan::Plan>(std::move(plan));
  return sql;
}

}  // namespace

Sql RowsSql(const Question& question, Coverage coverage) {
  return Rendered(plan::PlanRows(question, coverage));
}

Sql CountSql(const Question& question, Coverage coverage) {
  return Rendered(plan::PlanCount(question, coverage));
}

Sql SelectionSql(const Question& question, Coverage coverage) {
  return Rendered(plan::PlanSelection(question, coverage));
}

Sql FindingListSql(const Question& question, const FindingsFilter& filter, Coverage coverage) {
  return Rendered(plan::PlanFindings(question, filter, plan::FindingsShape::kList, coverage));
}

Sql FindingCountsSql(const Question& question, const FindingsFilter& filter) {
  return Rendered(
      plan::PlanFindings(question, filter, plan::FindingsShape::kCountsByPlace, Coverage::kWholeStore));
}

Sql FindingTotalsSql(const Question& question, const FindingsFilter& filter, Coverage coverage) {
  return Rendered(plan::PlanFindings(question, filter, plan::FindingsShape::kTotals, coverage));
}

Sql NonNumberCountSql(const Question& question, const Operand& operand, Coverage coverage) {
  return Rendered(plan::PlanNonNumberCount(question, operand, coverage));
}

Sql ListedValuesSql(const Question& question, const Compare& compare, Coverage coverage) {
  return Rendered(plan::PlanListedValues(question, compare, coverage));
}

}  // namespace marcsift::query
