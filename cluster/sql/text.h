#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "cluster/tables.h"
#include "query/plan/nodes.h"

// Expressions on one value, which follow marc/text/.
namespace marcsift::cluster::sql {

enum class Type : std::uint8_t { kText, kNumber };

// An expression, or an array of such.
struct Term {
  std::string sql;
  Type type = Type::kText;
  bool may_be_null = false;

  std::string AsText() const { return type == Type::kText ? sql : "toString(" + sql + ')'; }
};

std::string Literal(std::string_view text);
// "1" and "0" are left out where they make no difference.
std::string And(std::vector<std::string> terms);
std::string Or(std::vector<std::string> terms);
std::string WithoutNulls(const std::string& array);
// The value, or nothing for NULL.
Term AsArray(const Term& value);
// Of a row of `fields`, whose columns `field` names.
using Columns = std::function<std::string(std::string_view)>;
std::string TextOfField(const Columns& field);
std::string LineOfField(const Columns& field);
// The texts of a field's `keys` or `links`.
std::string SplitKeys(const std::string& keys);
// Exact for more digits than any real number has.
std::string AsDecimal(const std::string& text);
// So that a dot stops at a line break, as it does in a store, and so that it can stand in parentheses.
std::string AsGroup(const std::string& pattern);

class TextFunctions {
 public:
  explicit TextFunctions(const Schema& schema) : schema_(schema) {}

  // Not for kSortKey. The value must not be NULL.
  Term Apply(query::plan::Function function, const std::string& text);
  Term Slice(query::plan::Slice slice, const std::string& text);
  std::string Fold(const std::string& text);
  // Looks the text up in a table of `given` and `value`.
  static std::string LookUp(const std::string& table, const std::string& text, const std::string& otherwise);
  // Works a long expression out once, for a body that uses it several times.
  std::string Let(const std::string& value, const std::function<std::string(const std::string&)>& body);
  // The same for a value that may be NULL, which the body is spared and which stays NULL.
  Term Unless(const Term& value, const std::function<Term(const Term&)>& body);

 private:
  std::string Date(const std::string& text);

  const Schema& schema_;
  int variables_ = 0;
};

std::string TrimPunctuation(const std::string& text);

}  // namespace marcsift::cluster::sql
