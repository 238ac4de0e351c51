// These follow output/reports/census_window.cc.
#include "cluster/census.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "base/text/strings.h"
#include "cluster/reads.h"
#include "cluster/sql/text.h"
#include "output/reports/census_internal.h"

namespace marcsift::cluster {
namespace {

using output::Entry;
using output::Use;

constexpr std::size_t kCoreCount = std::size(output::kCoreFields);

void AddUse(Use& use, const Value& records, const Value& count) {
  use.records += records.number;
  use.count += count.number;
}

class Counter {
 public:
  Counter(const State& state, const output::CensusOptions& options) : state_(state), options_(options) {
    if (options.records == nullptr) return;
    std::vector<store::RecordId> ids;
    for (store::RecordId id = 1; id < std::ssize(*options.records); ++id) {
      if ((*options.records)[static_cast<std::size_t>(id)]) ids.push_back(id);
    }
    is_counted_ = IsAmongIds(ids, request_);
  }

  output::Census Count() && {
    CountTags();
    CountRecords();
    const auto of_tag = [this](auto member) {
      return [this, member](std::string_view tag) -> output::Keyed<Use>& {
        return Entry(census_.tags, tag).*member;
      };
    };
    CountKeys("splitByChar('/', source)", "source != ''", of_tag(&output::TagCensus::sources));
    CountKeys("arrayFilter((t, c) -> c = 'a', texts, codes)", "tag IN ('336', '337', '338')",
              of_tag(&output::TagCensus::terms));
    if (options_.counts_parts) {
      CountKeys("arrayMap(c -> toStringCutToZero(c), codes)", "1", of_tag(&output::TagCensus::subfields));
      for (const std::size_t i : {0U, 1U}) {
        CountKeys(fmt::format("[ind{}]", i + 1), "ind1 != ''",
                  [&](std::string_view tag) -> output::Keyed<Use>& {
                    return Entry(census_.tags, tag).indicators[i];
                  });
      }
    }
    const std::string is_fixed_data = "tag = '008' AND kind = 'bibliographic'";
    CountKeys(
        "[ifNull(nullIf(if(lengthUTF8(value) > 37, trimBoth(substringUTF8(value, 36, 3), ' |'), ''), ''), "
        "'none')]",
        is_fixed_data, [this](std::string_view) -> output::Keyed<Use>& { return census_.languages; });
    CountKeys(
        "[if(match(substringUTF8(value, 8, 3), '^[12][0-9]{2}'), concat(substringUTF8(value, 8, 3), '0s'), "
        "'unknown')]",
        is_fixed_data, [this](std::string_view) -> output::Keyed<Use>& { return census_.decades; });
    CountFindings();
    return std::move(census_);
  }

 private:
  std::string Rows(Table table, const std::string& tag = {}) const {
    return fmt::format("{} WHERE {} AND {} AND {}", state_.schema().Of(table), is_counted_,
                       tag.empty() ? "1" : HasTag(tag, options_.tags), state_.schema().IsCurrent(table));
  }

  // The rows of all shards, ordered by their first columns.
  void ForEach(const std::string& select, const std::string& order,
               const std::function<void(Values)>& visit) {
    request_.sql =
        fmt::format("SELECT own.* FROM {} ORDER BY {}", state_.schema().OnEachShard(select), order);
    state_.ForEach(request_, visit);
  }

  void CountRecords() {
    std::vector<marc::TagSet> wanted;
    for (const output::CoreField& field : output::kCoreFields)
      wanted.push_back(marc::TagSet::Parse(field.tags).value());
    for (const marc::Tag tag : {marc::Tag("336"), marc::Tag("337"), marc::Tag("338")})
      wanted.emplace_back(tag);
    std::vector<std::string> tags = {"'   '"};
    std::vector<std::string> bits = {"0"};
    for (const auto& used : census_.tags) {
      const marc::Tag tag = marc::Tag::Parse(used.first).value_or(marc::kLeaderTag);
      std::uint32_t mask = 0;
      for (std::size_t i = 0; i < wanted.size(); ++i) mask |= wanted[i].Contains(tag) ? 1U << i : 0;
      if (mask == 0) continue;
      tags.push_back(sql::Literal(tag.text()));
      bits.push_back(std::to_string(mask));
    }
    const std::string core = fmt::format(
        "transform(reinterpretAsUInt32(tag), arrayMap(t -> reinterpretAsUInt32(t), [{}]), [{}], 0)",
        Join(tags, ", "), Join(bits, ", "));
    ForEach(
        fmt::format(
            "SELECT kind, material, batch, flags, core, count() AS n FROM (SELECT * FROM {}) AS r "
            "LEFT JOIN (SELECT record_id AS flagged, max(toUInt8(severity)) AS flags FROM {} AND NOT waived "
            "GROUP BY record_id) AS a ON record_id = flagged "
            "LEFT JOIN (SELECT record_id AS tagged, groupBitOr(toUInt32({})) AS core FROM {} AND {} AND "
            "bitAnd(marks, {}) != 0 GROUP BY record_id) AS b ON record_id = tagged GROUP BY ALL",
            Rows(Table::kRecords), Rows(Table::kFindings), core, Rows(Table::kFields, "tag"),
            fmt::format("tag IN ({})", Join(tags, ", ")), kFirstMark),
        "kind", [this](Values row) { AddRecords(row); });
  }

  void AddRecords(Values row) {
    const auto kind = static_cast<marc::Kind>(row[0].number);
    const auto core = static_cast<std::uint64_t>(row[4].number);
    const std::int64_t count = row[5].number;
    output::MaterialCensus& material = Entry(census_.materials, output::MaterialKey(kind, row[1].text));
    material.kind = kind;
    AddUse(Entry(census_.kinds, marc::Name(kind)), row[5], row[5]);
    for (output::Health* health : {&census_.health, &material.health, &census_.batches[row[2].number]})
      health->Add(static_cast<marc::Flags>(row[3].number), count);
    for (std::size_t i = 0; i < kCoreCount; ++i)
      material.with_core_field[i] += (core >> i & 1U) != 0 ? count : 0;
    if (kind == marc::Kind::kBibliographic)
      census_.by_type_fields[static_cast<std::size_t>(std::popcount(core >> kCoreCount))] += count;
  }

  void CountTags() {
    ForEach(
        fmt::format(
            "SELECT tag, kind, countIf(bitAnd(marks, {}) != 0) AS records, count() AS n FROM {} GROUP BY ALL",
            kFirstMark, Rows(Table::kFields, "tag")),
        "tag", [this](Values row) {
          output::TagCensus& tag = Entry(census_.tags, row[0].text);
          AddUse(tag.use, row[2], row[3]);
          AddUse(Entry(tag.kinds, marc::Name(static_cast<marc::Kind>(row[1].number))), row[2], row[2]);
        });
  }

  // `keys` is an array for each field that passes the test.
  void CountKeys(const std::string& keys, const std::string& test,
                 const std::function<output::Keyed<Use>&(std::string_view tag)>& uses_of) {
    ForEach(fmt::format("SELECT tag, leftUTF8(arrayJoin({}), {}) AS key, groupBitmap(record_id) AS records, "
                        "count() AS n, "
                        "min(record_id) AS first FROM {} AND {} GROUP BY tag, key",
                        keys, output::kLongestKey, Rows(Table::kFields, "tag"), test),
            "first", [&](Values row) { AddUse(Entry(uses_of(row[0].text), row[1].text), row[2], row[3]); });
  }

  void CountFindings() {
    const std::string rows = Rows(Table::kFindings, "if(tag = '', 'LDR', tag)");
    const auto for_each = [&](const std::string& keys, const std::function<void(Values)>& visit) {
      ForEach(
          fmt::format(
              "SELECT uniqExact(record_id) AS records, count() AS n, max(severity) AS gravest, min(field_no) "
              "AS least, {} FROM {} AND NOT waived GROUP BY ALL HAVING n > 0",
              keys, rows),
          keys, visit);
    };
    const auto add = [](output::FindingCensus& findings, Values row) {
      AddUse(findings.use, row[0], row[1]);
      findings.severity = std::max(findings.severity, static_cast<marc::Severity>(row[2].number));
      findings.has_fieldless = findings.has_fieldless || row[3].number == 0;
    };
    for_each("tag", [&](Values row) { AddUse(Entry(census_.flagged_tags, row[4].text), row[0], row[1]); });
    for_each("rule", [&](Values row) { add(Entry(census_.rules, row[4].text).all, row); });
    for_each("rule, tag",
             [&](Values row) { add(Entry(Entry(census_.rules, row[4].text).tags, row[5].text), row); });
    for_each("rule, tag, part", [&](Values row) {
      for (output::PlaceCensus* place : PlacesOf(row.subspan(4))) AddUse(place->use, row[0], row[1]);
    });
    ForEach(
        fmt::format(
            "SELECT rule, tag, part, record_id, field_no, subfield_no, message FROM (SELECT * FROM {} AND "
            "NOT "
            "waived ORDER BY record_id, finding_no LIMIT 1 BY rule, tag, part, record_id) ORDER BY record_id "
            "LIMIT {} BY rule, tag, part",
            rows, output::kMostExamples),
        "record_id", [this](Values row) {
          for (output::PlaceCensus* place : PlacesOf(row)) {
            if (place->examples.size() == output::kMostExamples) continue;
            place->examples.push_back({row[3].number, static_cast<std::size_t>(row[4].number),
                                       static_cast<std::size_t>(row[5].number), std::string(row[2].text),
                                       std::string(row[6].text)});
          }
        });
    ForEach(fmt::format("SELECT count() AS n FROM {} AND waived", rows), "n",
            [this](Values row) { census_.waived += row[0].number; });
  }

  // The row starts with a rule, a tag and a part.
  std::array<output::PlaceCensus*, 2> PlacesOf(Values row) {
    output::RuleCensus& rule = Entry(census_.rules, row[0].text);
    const std::string place = output::PlaceKey(row[1].text, row[2].text);
    return {&Entry(rule.all.places, place), &Entry(Entry(rule.tags, row[1].text).places, place)};
  }

  const State& state_;
  const output::CensusOptions& options_;
  Request request_;
  std::string is_counted_ = "1";
  output::Census census_;
};

}  // namespace

output::Census CountCatalog(const State& state, const output::CensusOptions& options) {
  return Counter(state, options).Count();
}

}  // namespace marcsift::cluster
