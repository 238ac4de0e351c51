#pragma once

#include <map>
#include <memory>

#include "cluster/sql/statement.h"
#include "cluster/sql/text.h"

// Writes a plan as SQL for ClickHouse. A select reads one table, its frame. The other rows of the current
// record are joined to it as arrays, and each scan of them is a lambda. No condition is ever NULL.
namespace marcsift::cluster::sql {

namespace plan = query::plan;
using query::Anchor;

// Rows that are joined to a frame by their record. Its columns are chosen as they are used.
struct Source {
  std::string alias;
  std::string rows;  // A table, and perhaps a WHERE.
  // A record's rows come as an array of tuples, ordered by the first column. Otherwise it has one row.
  bool is_list = true;
  std::vector<std::string> columns = {};
  std::size_t needs = 0;  // How many computations must come first.
};

// A current row: the frame's own, a joined one, or a lambda's tuple.
struct Row {
  std::string name;
  std::shared_ptr<Source> source = {};
  marc::TagSet tags = marc::TagSet::Every();  // It is known to have one of these.

  std::string operator[](std::string_view column) const;
};

struct Frame {
  struct Filter {
    std::string sql;
    std::size_t needs = 0;
  };

  Table table;
  Row row;
  bool is_narrowed;
  std::vector<Filter> filters = {};
  std::map<std::string, std::shared_ptr<Source>> sources = {};
  std::vector<std::string> array_joins = {};
};

// What is current at one place in a statement.
struct At {
  std::shared_ptr<Frame> frame;
  std::optional<Row> row = {};
  std::optional<Row> scope = {};
  // The next scan reads just this field, whatever its reach.
  std::optional<Row> only = {};
  // The lambdas around this place, the outermost first: each one's variable and array.
  std::vector<std::pair<std::string, std::string>> loops = {};

  const Row& Field(Anchor anchor) const { return (anchor == Anchor::kRow ? row : scope).value(); }
  At Within(const Row& field, Anchor anchor) const;
  At Only(const Row& field) const;
  std::string RecordId() const { return frame->row["record_id"]; }
};

// The rows of a scan inside one record.
struct Loop {
  At at;
  std::string array;  // Empty if the scan has only one row to look at.
  std::string test;

  std::string Exists(const std::string& condition = "1") const;
  // Joins the arrays of the rows that pass.
  std::string Flatten(const std::string& each) const;
};

class Renderer {
 public:
  Renderer(const Subject& subject, const Narrowing& narrowing, Constants constants);

  Statement Finish() &&;

 private:
  // These are in frames.cc.
  std::string Alias(std::string_view stem);
  std::string Bind(const std::string& text);
  std::string Code(char32_t code);
  std::string IsCode(const std::string& code, std::u32string_view codes);
  std::string ListTable(const std::function<void(Block&)>& fill);
  std::string Covered(Table table, bool is_narrowed, const std::string& row = {});
  At Open(Table table, bool is_narrowed, const marc::TagSet& tags = marc::TagSet::Every());
  void Filter(const At& at, const std::function<std::string()>& condition);
  // Leaves out what needs more than `ready` computations.
  std::string Select(const Frame& frame, Reach reach, const std::string& columns,
                     std::size_t ready = SIZE_MAX) const;
  std::shared_ptr<Source> Joined(const At& at, const std::string& key, const std::function<Source()>& make);
  std::string RecordColumn(const At& at, std::string_view column);
  std::string Compute(Computation computation, const At& at, std::string columns);
  Row ComputedList(const At& at, std::string purpose, Computation::OfRecord work);

  // These are in scans.cc. A frame that is not narrowed serves a set that looks at all records.
  At Rows(const plan::Scan& scan, bool is_narrowed);
  std::pair<At, Term> AllOf(const plan::Values& values, bool is_narrowed);
  Loop Fields(const marc::TagSet& tags, const std::optional<Row>& one, const At& at, Anchor anchor);
  Loop Over(const plan::Scan& scan, const At& at);
  static Loop Over(const Row& list, const At& at);
  std::string FindingTest(const plan::FindingScan& scan, const Row& finding, const At& outer);
  std::string Members(const plan::Set& set, bool is_narrowed);
  std::string IsInSet(plan::SetId id, const std::string& text);
  std::string SharedRows(plan::SetId id, const std::string& columns);
  std::string LinkKeys(const plan::LinkKeys& keys);

  // These are in values.cc. An array has no NULL, and is in the order of the record.
  Term Scalar(const plan::Scalar& scalar, const At& at);
  Term Array(const plan::Values& values, const At& at);
  Term Property(plan::RecordProperty property, const At& at);
  Term Part(plan::FieldProperty property, const At& at);
  Term Scanned(const plan::ScannedValues& node, const At& at);
  Term Mapped(const Term& array, const plan::Conversion& conversion, const At& at);
  Term Convert(const plan::Conversion& conversion, const Term& value, const At& at);
  Term Product(const plan::Product& node, const At& at);
  Row SpecValues(const std::string& spec, const At& at);

  // These are in conditions.cc.
  std::string Holds(const plan::Condition& condition, const At& at);
  std::string Passes(const plan::ValueTest& test, const Term& value);
  std::string Matches(const plan::Matches& test, const Term& value);
  std::string Compared(query::Operator op, const Term& left, const Term& right);
  std::string ForSome(const plan::Values& values, const At& at,
                      const std::function<std::string(const Term&, const At&)>& check);
  std::string HoldsForSome(const plan::SomeValue& node, const At& at);
  std::string InSet(plan::InSet node, const At& at);
  std::string HasFlag(const plan::HasFlag& node, const At& at);
  std::string HasHeading(plan::HasHeading node, const At& at);
  std::string FromBatch(const plan::FromBatch& node, const At& at);

  // These are in results.cc and order.cc.
  std::string Result(const plan::RowList& list);
  std::string Result(const plan::Tally& tally);
  std::string Result(const plan::RowCount& count);
  std::string Result(const plan::KeyList& keys);
  std::string Result(const plan::ValueListing& listing);
  std::string Result(const plan::NonNumberCount& count);
  std::string Result(const plan::FindingsReport& report);
  std::string Spread(const At& at, const std::string& array, std::string* place = nullptr);
  At Grouped(const plan::Scan& selection, std::optional<plan::SetId> groups);
  void OrderBy(const plan::Scalar& key, bool descending, const At& at, std::vector<std::string>& columns);
  void OrderGroups(const plan::Tally& tally, const std::vector<Type>& types);
  std::string FilingMaterial(const plan::PickedKey& key, const At& at);

  const Subject& subject_;
  const Schema& schema_;
  const Narrowing& narrowing_;
  Constants constants_;
  TextFunctions text_;
  Statement statement_;
  // These write each computation's probe, once all its frame is known.
  std::vector<std::function<std::string(std::size_t ready)>> probes_;
  std::size_t needs_ = 0;  // How many computations the text since the last Filter began needs.
  std::map<plan::SetId, Frame::Filter> whole_sets_;
  std::map<plan::SetId, Frame::Filter> grouped_;  // Selects of the records that are in a group.
  std::optional<Row> groups_;
  Term each_;
  int aliases_ = 0;
};

// The tags of the fields that the values come from, if they come from a scan of fields.
marc::TagSet TagsOfValues(const plan::Values& values);

}  // namespace marcsift::cluster::sql
