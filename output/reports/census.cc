// Adds up the windows' counts.
#include "output/reports/census.h"

#include <algorithm>

#include "output/reports/census_internal.h"
#include "output/reports/remote_census.h"
#include "store/remote.h"
#include "validate/lookup.h"

namespace marcsift::output {
namespace {

constexpr store::RecordId kWindowSize = 8192;

template <typename Value>
void Merge(Keyed<Value>& sum, const Keyed<Value>& part);

void Merge(std::int64_t& sum, std::int64_t part) { sum += part; }

template <typename Value, std::size_t kSize>
void Merge(std::array<Value, kSize>& sum, const std::array<Value, kSize>& part) {
  for (std::size_t i = 0; i < kSize; ++i) Merge(sum[i], part[i]);
}

void Merge(Use& sum, const Use& part) {
  sum.records += part.records;
  sum.count += part.count;
}

void Merge(Health& sum, const Health& part) {
  sum.errors += part.errors;
  sum.warnings += part.warnings;
  sum.notices += part.notices;
  sum.clean += part.clean;
}

void Merge(MaterialCensus& sum, const MaterialCensus& part) {
  sum.kind = part.kind;
  Merge(sum.health, part.health);
  Merge(sum.with_core_field, part.with_core_field);
}

void Merge(TagCensus& sum, const TagCensus& part) {
  Merge(sum.use, part.use);
  Merge(sum.kinds, part.kinds);
  Merge(sum.sources, part.sources);
  Merge(sum.terms, part.terms);
  Merge(sum.subfields, part.subfields);
  Merge(sum.indicators, part.indicators);
}

void Merge(PlaceCensus& sum, const PlaceCensus& part) {
  Merge(sum.use, part.use);
  for (const Example& example : part.examples) {
    if (sum.examples.size() < kMostExamples) sum.examples.push_back(example);
  }
}

void Merge(FindingCensus& sum, const FindingCensus& part) {
  Merge(sum.use, part.use);
  sum.severity = std::max(sum.severity, part.severity);
  sum.has_fieldless = sum.has_fieldless || part.has_fieldless;
  Merge(sum.places, part.places);
}

void Merge(RuleCensus& sum, const RuleCensus& part) {
  Merge(sum.all, part.all);
  Merge(sum.tags, part.tags);
}

template <typename Value>
void Merge(Keyed<Value>& sum, const Keyed<Value>& part) {
  for (const auto& [key, value] : part) Merge(Entry(sum, key), value);
}

}  // namespace

Census TakeCensus(query::Engine& engine, const CensusOptions& options) {
  if (const auto* remote = store::RemoteAs<RemoteCensus>(engine.store().db()))
    return remote->TakeCensus(options);
  Census sum;
  query::Meter meter(engine.watch(), engine.most_records());
  engine.ForEachWindow<Census>(
      kWindowSize,
      [&](query::Connection& connection, query::Window window) {
        meter.Advance(std::min(window.last, engine.most_records()) - window.first + 1);
        return CountWindow(connection, window, options);
      },
      [&sum](const Census& part) {
        Merge(sum.health, part.health);
        Merge(sum.kinds, part.kinds);
        Merge(sum.materials, part.materials);
        for (const auto& [batch, health] : part.batches) Merge(sum.batches[batch], health);
        Merge(sum.languages, part.languages);
        Merge(sum.decades, part.decades);
        Merge(sum.by_type_fields, part.by_type_fields);
        Merge(sum.tags, part.tags);
        Merge(sum.rules, part.rules);
        Merge(sum.flagged_tags, part.flagged_tags);
        Merge(sum.waived, part.waived);
        return true;
      });
  return sum;
}

std::vector<std::pair<std::string, Use>> Commonest(const Keyed<Use>& uses) {
  std::vector<std::pair<std::string, Use>> sorted(uses.begin(), uses.end());
  std::ranges::stable_sort(sorted, std::greater(), [](const auto& entry) { return entry.second.records; });
  return sorted;
}

std::string_view TagName(const Census& census, std::string_view tag) {
  const std::optional<marc::Tag> parsed = marc::Tag::Parse(tag);
  if (!parsed) return {};
  if (*parsed == marc::kLeaderTag) return "Leader";
  const auto used = census.tags.find(tag);
  for (const auto& [kind, use] : Commonest(used != census.tags.end() ? used->second.kinds : census.kinds)) {
    const std::string_view name = validate::FieldName(marc::ParseKind(kind).value(), *parsed);
    if (!name.empty()) return name;
  }
  return {};
}

std::map<store::BatchId, std::string> BatchNames(const store::Store& store) {
  std::map<store::BatchId, std::string> names;
  for (SQLite::Statement row(store.db(), "SELECT id, name FROM batches"); row.executeStep();) {
    names[store::NumberAt(row, 0)] = query::ReadRow(row)[1].text;
  }
  return names;
}

}  // namespace marcsift::output
