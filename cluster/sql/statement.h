#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cluster/state.h"
#include "marc/record.h"
#include "query/engine.h"
#include "query/plan/plan.h"

namespace marcsift::cluster::sql {

// A table that marcsift sends with a statement, with what SQL cannot work out. It is made from the rows of
// the probe, which has all the question's tests that need no such table or only earlier ones.
struct Computation {
  // Gives a field's number, or a place in an order, and a value.
  using Emit = std::function<void(std::size_t place, std::string_view value)>;
  // The probe gives ids. The table has record_id, place and value.
  using OfRecord = std::function<void(const marc::Record&, const Emit&)>;
  // The probe gives values. The table has those `given`, and the `value` of each.
  using OfValue = std::function<std::optional<std::string>(std::string_view)>;
  // The probe gives arrays of ids that share a value. The table has record_id, group_id and group_size.
  struct OfGroups {};

  std::string table;
  std::string purpose;
  std::variant<OfRecord, OfValue, OfGroups> work;
  std::string probe = {};
};

// Orders rows by bytes that marcsift makes of a column, since its collation and filing rules are its own.
struct SortColumn {
  // None if the row has no value. A number sorts as it is, and has no such function.
  using KeyOf = std::function<std::optional<std::string>(const Value&)>;

  std::size_t column = 0;
  bool descending = false;
  KeyOf key_of = {};
  // The column counts only for rows that have no value in the one before.
  bool is_fallback = false;
};

struct Statement {
  Request request;
  std::vector<Computation> computations;
  // The columns after these are only for sorting.
  std::size_t shown = SIZE_MAX;
  // If there are none, the rows come in their order.
  std::vector<SortColumn> order;
};

struct Subject {
  const State& state;
  query::Engine& engine;
  const query::plan::Plan& plan;
};

// Which records' rows are wanted. Links and shared values still look at all.
struct Narrowing {
  std::vector<query::Window> windows = {};
  std::vector<store::RecordId> ids = {};
};

enum class Constants : std::uint8_t { kParameters, kLiterals };

Statement Render(const Subject& subject, const Narrowing& narrowing, Constants constants);

}  // namespace marcsift::cluster::sql
