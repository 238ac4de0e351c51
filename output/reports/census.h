#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "marc/finding.h"
#include "marc/tag_set.h"
#include "output/reports/core_fields.h"
#include "output/rows/row_writer.h"
#include "query/engine.h"

// The counts behind `stats` and `report`, from one pass over the current records. Their size does not grow
// with the number of records.
namespace marcsift::output {

template <typename Value>
using Keyed = std::map<std::string, Value, std::less<>>;

// Where keys come from the records, those past the first few thousand are counted together under this one.
inline constexpr std::string_view kOtherKeys = "(others)";

// How often something occurs, and in how many records.
struct Use {
  std::int64_t records = 0;
  std::int64_t count = 0;
  store::RecordId last = 0;

  // A record's occurrences must come one after the other.
  void Add(store::RecordId id) {
    ++count;
    if (id != last) ++records;
    last = id;
  }
};

// Records by their gravest finding.
struct Health {
  std::int64_t errors = 0;
  std::int64_t warnings = 0;
  std::int64_t notices = 0;
  std::int64_t clean = 0;

  void Add(marc::Flags flags, std::int64_t count = 1) {
    const auto has = [flags](marc::Severity severity) { return (flags & marc::FlagOf(severity)) != 0; };
    std::int64_t& milder = flags != 0 ? notices : clean;
    std::int64_t& lesser = has(marc::Severity::kWarning) ? warnings : milder;
    (has(marc::Severity::kError) ? errors : lesser) += count;
  }
  std::int64_t records() const { return errors + warnings + notices + clean; }
};

// The records of one material, or of a kind that has no materials.
struct MaterialCensus {
  marc::Kind kind = marc::Kind::kBibliographic;
  Health health;
  std::array<std::int64_t, std::size(kCoreFields)> with_core_field{};
};

struct TagCensus {
  Use use;
  Keyed<Use> kinds;
  Keyed<Use> sources;
  Keyed<Use> terms;  // $a of 336-338.
  // Only if parts are asked for.
  Keyed<Use> subfields;
  std::array<Keyed<Use>, 2> indicators;
};

struct Example {
  store::RecordId record_id = 0;
  std::size_t field_no = 0;
  std::size_t subfield_no = 0;
  std::string part;
  std::string message;
};
inline constexpr std::size_t kMostExamples = 3;

struct PlaceCensus {
  Use use;
  std::vector<Example> examples;
};

struct FindingCensus {
  Use use;
  marc::Severity severity = marc::Severity::kNotice;  // The gravest.
  bool has_fieldless = false;                         // Some are on no field, as for a missing one.
  Keyed<PlaceCensus> places;
};

struct RuleCensus {
  FindingCensus all;
  Keyed<FindingCensus> tags;
};

struct Census {
  Health health;
  Keyed<Use> kinds;
  Keyed<MaterialCensus> materials;
  std::map<store::BatchId, Health> batches;
  // Of bibliographic records.
  Keyed<Use> languages;
  Keyed<Use> decades;
  std::array<std::int64_t, 4> by_type_fields{};  // By how many of 336, 337 and 338 they have.

  Keyed<TagCensus> tags;
  Keyed<RuleCensus> rules;
  Keyed<Use> flagged_tags;
  std::int64_t waived = 0;
};

struct CensusOptions {
  const query::RecordSet* records = nullptr;  // Null: all.
  marc::TagSet tags = marc::TagSet::Every();
  bool counts_parts = false;
};

Census TakeCensus(query::Engine& engine, const CensusOptions& options);

// The entries, those of the most records first.
std::vector<std::pair<std::string, Use>> Commonest(const Keyed<Use>& uses);
// The field's name in the kind of record that has it most.
std::string_view TagName(const Census& census, std::string_view tag);
std::map<store::BatchId, std::string> BatchNames(const store::Store& store);

}  // namespace marcsift::output
