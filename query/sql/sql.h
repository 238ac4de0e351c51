#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "query/plan/request.h"

// Gives the SQLite statements for questions. Each is planned in query/plan/ and only written out here. The
// functions throw Error if a value cannot be had where the question needs it.
namespace marcsift::query {

namespace plan {
struct Plan;
}

struct Sql {
  using Value = std::variant<std::int64_t, double, std::string>;
  static constexpr int kFirstParameter = 3;

  // Users' text is never in it, only in `parameters`.
  std::string text;
  std::vector<Value> parameters;
  std::vector<std::string> columns;
  std::string text_with_literals;  // This is empty if there are no parameters.
  // What it was written from, for another dialect. Only a statement for a question has one.
  std::shared_ptr<const plan::Plan> plan = {};

  // Returns the statement with the parameters written out as literals, for people to read and run.
  std::string Inlined() const { return text_with_literals.empty() ? text : text_with_literals; }
};

// Gives the answer's rows, in order.
Sql RowsSql(const Question& question, Coverage coverage);
// Counts the answer's rows.
Sql CountSql(const Question& question, Coverage coverage);
// Gives the record_id and field_no, or 0, of each record or field selected, in no order.
Sql SelectionSql(const Question& question, Coverage coverage);

// Gives a row for each finding, in order.
Sql FindingListSql(const Question& question, const FindingsFilter& filter, Coverage coverage);
// Gives severity, rule, place, findings, records and an example message, for each rule and place. The gravest
// and commonest come first.
Sql FindingCountsSql(const Question& question, const FindingsFilter& filter);

// Gives severity, waived and the number of findings, whatever the filter says of waived ones.
Sql FindingTotalsSql(const Question& question, const FindingsFilter& filter, Coverage coverage);

// Gives the load history. In brief, one column tells the counts, files and options.
Sql BatchesSql(bool is_brief);
// Gives a row for each piece of input that a load set aside.
Sql SetAsideSql();

// Counts the operand's values that are not numbers.
Sql NonNumberCountSql(const Question& question, const Operand& operand, Coverage coverage);
// Gives the values of a comparison with a list file that the store has.
Sql ListedValuesSql(const Question& question, const Compare& compare, Coverage coverage);

}  // namespace marcsift::query
