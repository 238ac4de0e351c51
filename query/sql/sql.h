#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "query/language/resolve.h"

// All SQL text for questions comes from this folder.
namespace marcsift::query {

// Whether a statement covers the whole store, or only the records whose ids are from ?1 to ?2. Windows let an
// answer start at once, stay small in memory and use every core.
enum class Coverage : std::uint8_t { kWholeStore, kWindow };

struct Sql {
  using Value = std::variant<std::int64_t, double, std::string>;
  static constexpr int kFirstParameter = 3;

  // Users' text is never in it, only in `parameters`.
  std::string text;
  std::vector<Value> parameters;
  std::vector<std::string> columns;

  // With the parameters written out as literals, for people to read and run.
  std::string Inlined() const;
};

// Whether the rows of all windows, one after the other, are the answer.
bool HasRowsByWindow(const ResolvedQuestion& question);

// The answer's rows, in order.
Sql RowsSql(const Question& question, Coverage coverage);
// How many rows those are.
Sql CountSql(const Question& question, Coverage coverage);
// The record_id and field_no, or 0, of each record or field selected, in no order.
Sql SelectionSql(const Question& question, Coverage coverage);

// Which findings of the selected records or fields to report.
struct FindingsFilter {
  std::vector<std::string> rules;
  std::optional<marc::Severity> severity;
  bool waived = false;
};
// A row for each finding, in order.
Sql FindingListSql(const Question& question, const FindingsFilter& filter, Coverage coverage);
// severity, rule, place, findings, records and an example message, for each rule and place. The gravest and
// commonest come first.
Sql FindingCountsSql(const Question& question, const FindingsFilter& filter);

// severity, waived and the number of findings, whatever the filter says of waived ones.
Sql FindingTotalsSql(const Question& question, const FindingsFilter& filter, Coverage coverage);

// The load history. In brief, one column tells the counts, files and options.
Sql BatchesSql(bool is_brief);
Sql SetAsideSql();

// How many of the operand's values in the whole store are not numbers.
Sql NonNumberCountSql(const Question& question, const Operand& operand, Coverage coverage);
// The values of a comparison with a list file that the store has.
Sql ListedValuesSql(const Question& question, const Compare& compare, Coverage coverage);

// The identifier by which the list of such a comparison is normalized, if any.
std::optional<marc::Identifier> ListIdentifier(const Compare& compare);

}  // namespace marcsift::query
