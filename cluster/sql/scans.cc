// Writes scans and sets. A set of records is worked out on each shard for its own, and one of values on all.
#include <fmt/format.h>

#include "base/overloaded.h"
#include "base/text/strings.h"
#include "cluster/sql/renderer.h"

namespace marcsift::cluster::sql {
namespace {

marc::TagSet TagsOfScan(const plan::Scan& scan) {
  return std::visit(Overloaded{[](const plan::InRecordOrder& node) { return TagsOfScan(*node.fields); },
                               [](const auto& node) {
                                 if constexpr (requires { node.tags; }) return node.tags;
                                 return marc::TagSet();
                               }},
                    scan.driver);
}

// Every shard gets a set of values, and gets it as digests of 128 bits.
std::string Digest(const std::string& text) { return fmt::format("sipHash128({})", text); }

}  // namespace

marc::TagSet TagsOfValues(const plan::Values& values) {
  const Overloaded find{[](const plan::ScannedValues& node) { return TagsOfScan(node.rows); },
                        [](const plan::PackTexts&) { return marc::TagSet::Every(); },
                        [](const plan::Concatenation& node) {
                          marc::TagSet tags;
                          for (const plan::Values& part : node.parts) tags.Add(TagsOfValues(part));
                          return tags;
                        },
                        [](const plan::Confirmed& node) { return TagsOfValues(*node.candidates); },
                        [](const auto& node) {
                          if constexpr (requires { *node.values; }) return TagsOfValues(*node.values);
                          return marc::TagSet();
                        }};
  return std::visit(find, values.node);
}

std::string Renderer::FindingTest(const plan::FindingScan& scan, const Row& finding, const At& outer) {
  std::vector<std::string> terms;
  if (!scan.with_waived) terms.push_back("NOT " + finding["waived"]);
  std::vector<std::string> rules;
  rules.reserve(scan.rules.size());
  for (const std::string& rule : scan.rules) rules.push_back(finding["rule"] + " = " + Bind(rule));
  if (!rules.empty()) terms.push_back(Or(rules));
  if (scan.severity)
    terms.push_back(fmt::format("{} = '{}'", finding["severity"], marc::Name(*scan.severity)));
  if (scan.only_leader) terms.push_back(finding["tag"] + " = 'LDR'");
  if (scan.of_field) terms.push_back(finding["field_no"] + " = " + outer.Field(*scan.of_field)["field_no"]);
  return And(terms);
}

At Renderer::Rows(const plan::Scan& scan, bool is_narrowed) {
  const auto on_fields = [&](const marc::TagSet& tags, Anchor anchor) {
    const At at = Open(Table::kFields, is_narrowed, tags);
    return at.Within(at.frame->row, anchor);
  };
  const Overloaded drive{
      [&](const plan::RecordScan& records) {
        At at = Open(Table::kRecords, is_narrowed);
        if (records.members) Filter(at, [&] { return InSet({Anchor::kRecord, *records.members}, at); });
        return at;
      },
      [&](const plan::FieldScan& fields) { return on_fields(fields.tags, fields.anchor); },
      [&](const plan::SubfieldScan& subfields) { return on_fields(subfields.tags, Anchor::kScope); },
      [&](const plan::HitScan& hits) {
        At at = on_fields(hits.tags, hits.anchor);
        Filter(at,
               [&] { return fmt::format("notEmpty({})", Array(*hits.hits, at.Only(at.frame->row)).sql); });
        return at;
      },
      [&](const plan::InRecordOrder& ordered) { return Rows(*ordered.fields, is_narrowed); },
      [&](const plan::FindingScan& findings) {
        const At at = Open(Table::kFindings, is_narrowed);
        Filter(at, [&] { return FindingTest(findings, at.frame->row, at); });
        return at.Within(at.frame->row, Anchor::kScope);
      }};
  At at = std::visit(drive, scan.driver);
  for (const plan::Condition& filter : scan.filters) Filter(at, [&] { return Holds(filter, at); });
  return at;
}

// Gives a frame, and the values that each of its rows has.
std::pair<At, Term> Renderer::AllOf(const plan::Values& values, bool is_narrowed) {
  if (const auto* owned = std::get_if<plan::ValuesByOwner>(&values.node)) {
    const At at = Rows(owned->owners, is_narrowed);
    return {at, Array(*owned->values, at)};
  }
  const auto* filtered = std::get_if<plan::Filtered>(&values.node);
  if (filtered != nullptr && std::holds_alternative<plan::ValuesByOwner>(filtered->values->node)) {
    const auto [at, array] = AllOf(*filtered->values, is_narrowed);
    const std::string value = Alias("v");
    return {at,
            {fmt::format("arrayFilter({} -> {}, {})", value, Passes(filtered->test, {value, array.type}),
                         array.sql),
             array.type}};
  }
  const At at = Open(Table::kFields, is_narrowed, TagsOfValues(values));
  return {at, Array(values, at.Only(at.frame->row))};
}

Loop Renderer::Over(const Row& list, const At& at) {
  Loop loop{at, list.source->alias, "1"};
  loop.at.loops.emplace_back(list.name, loop.array);
  return loop;
}

Loop Renderer::Fields(const marc::TagSet& tags, const std::optional<Row>& one, const At& at, Anchor anchor) {
  if (one) return {at.Within(*one, anchor), {}, tags.Covers(one->tags) ? "1" : HasTag((*one)["tag"], tags)};
  const auto make = [&] {
    return Source{Alias("fields"),
                  fmt::format("{} WHERE {} AND {}", schema_.Of(Table::kFields), HasTag("tag", tags),
                              Covered(Table::kFields, at.frame->is_narrowed)),
                  true,
                  {"field_no"}};
  };
  const Row field{Alias("f"), Joined(at, "fields " + tags.ToString(), make), tags};
  return Over(field, at.Within(field, anchor));
}

Loop Renderer::Over(const plan::Scan& scan, const At& at) {
  const Overloaded drive{
      [&](const plan::FieldScan& fields) { return Fields(fields.tags, at.only, at, fields.anchor); },
      [&](const plan::SubfieldScan& subfields) {
        return Fields(subfields.tags, subfields.of_field ? at.Field(*subfields.of_field) : at.only, at,
                      Anchor::kScope);
      },
      [&](const plan::InRecordOrder& ordered) { return Over(*ordered.fields, at); },
      [&](const plan::FindingScan& findings) {
        const auto make = [&] {
          return Source{Alias("findings"),
                        fmt::format("{} WHERE {}", schema_.Of(Table::kFindings),
                                    Covered(Table::kFindings, at.frame->is_narrowed)),
                        true,
                        {"finding_no"}};
        };
        const Row finding{Alias("n"), Joined(at, "findings", make)};
        Loop loop = Over(finding, at.Within(finding, Anchor::kScope));
        loop.test = FindingTest(findings, finding, at);
        return loop;
      },
      [](const auto& /*of_all_records*/) -> Loop {
        throw Error(ErrorKind::kInternal, {}, "the plan scans all records within one");
      }};
  Loop loop = std::visit(drive, scan.driver);
  for (const plan::Condition& filter : scan.filters) loop.test = And({loop.test, Holds(filter, loop.at)});
  return loop;
}

// Selects the ids of a set of records.
std::string Renderer::Members(const plan::Set& set, bool is_narrowed) {
  const auto ids = [this](const At& at, const std::string& having = {}) {
    return Select(*at.frame, Reach::kShard, at.RecordId()) +
           (having.empty() ? "" : fmt::format("\nGROUP BY {} HAVING {}", at.RecordId(), having));
  };
  const auto owners = [&](const plan::Values& values) {
    const auto found = AllOf(values, is_narrowed);
    Filter(found.first, [&] {
      needs_ = probes_.size();
      return fmt::format("notEmpty({})", found.second.sql);
    });
    return ids(found.first);
  };
  const Overloaded define{
      [&](const plan::RowKeys& keys) { return ids(Rows(keys.rows, is_narrowed)); },
      [&](const plan::Owners& node) { return owners(node.values); },
      [&](const plan::CountedRecords& records) {
        const auto* scan = std::get_if<plan::Scan>(&records.counted);
        const auto [at, array] = scan != nullptr
                                     ? std::pair(Rows(*scan, is_narrowed), Term{"[1]"})
                                     : AllOf(std::get<plan::Values>(records.counted), is_narrowed);
        const Term count{fmt::format("{}Array({})", records.distinct ? "uniqExact" : "count", array.sql),
                         Type::kNumber};
        return ids(at, fmt::format("{}({})", records.passing ? "" : "NOT ", Passes(records.test, count)));
      },
      [&](const plan::MixedSourceRecords& records) {
        const At at = Rows(records.fields, is_narrowed);
        return ids(at, fmt::format("uniqExactIf({0}, {0} != '') > 1 OR max(position({0}, '/')) > 0",
                                   at.Field(Anchor::kScope)["source"]));
      },
      [&](const plan::SharingRecords& records) {
        if (const auto known = grouped_.find(records.shared); known != grouped_.end()) {
          needs_ = std::max(needs_, known->second.needs);
          return known->second.sql;
        }
        const auto& shared =
            std::get<plan::SharedValues>(subject_.plan.sets.at(static_cast<std::size_t>(records.shared)));
        return owners({plan::Filtered{shared.values, plan::IsShared{records.shared}}});
      },
      [](const auto& /*of_values*/) -> std::string {
        throw Error(ErrorKind::kInternal, {}, "the plan looks for a record among values");
      }};
  return std::visit(define, set);
}

// Groups the records by each value of a SharedValues. `columns` may use `digest`, and {} for their ids.
std::string Renderer::SharedRows(plan::SetId id, const std::string& columns) {
  const auto [at, array] =
      AllOf(std::get<plan::SharedValues>(subject_.plan.sets.at(static_cast<std::size_t>(id))).values, false);
  const std::string digest = Alias("digest");
  const Term value{Alias("v"), array.type};
  at.frame->array_joins.push_back(fmt::format(
      "\nARRAY JOIN arrayMap({0} -> {1}, arrayFilter({0} -> trimBoth({2}, ' ') != '', {3})) AS {4}",
      value.sql, Digest(value.AsText()), value.AsText(), array.sql, digest));
  return fmt::format("{0}\nGROUP BY {1} HAVING min({2}) != max({2})",
                     Select(*at.frame, Reach::kAllShards,
                            ReplaceAll(ReplaceAll(columns, "digest", digest), "{}", at.RecordId())),
                     digest, at.RecordId());
}

// Only keys that some $w has are sent to the shards.
std::string Renderer::LinkKeys(const plan::LinkKeys& keys) {
  const std::string is_named = fmt::format("(SELECT DISTINCT {} FROM {} WHERE links != '')",
                                           Digest("arrayJoin(" + SplitKeys("links") + ')'),
                                           schema_.Of(Table::kFields, Reach::kAllShards));
  std::vector<std::string> selects;
  for (const plan::KeyForm& form : keys.forms) {
    const auto found = AllOf(form.values, false);
    const At& at = found.first;
    std::string key = "trimBoth(k, ' ')";
    if (const auto* fixed = std::get_if<std::string>(&form.agency))
      key = fmt::format("concat('({})', k)", *fixed);
    if (const auto* agency = std::get_if<plan::Values>(&form.agency)) {
      const std::string agencies = Array(*agency, at).sql;
      Filter(at, [&] { return fmt::format("notEmpty({})", agencies); });
      key = fmt::format("concat('(', trimBoth({}[1], ' '), ')', {})", agencies, key);
    }
    if (keys.targets) Filter(at, [&] { return InSet({Anchor::kRecord, *keys.targets}, at); });
    const std::string digest = Alias("digest");
    at.frame->array_joins.push_back(
        fmt::format("\nARRAY JOIN arrayMap(k -> {}, {}) AS {}", Digest(key), found.second.sql, digest));
    selects.push_back(fmt::format("{} AND {} GLOBAL IN {}", Select(*at.frame, Reach::kAllShards, digest),
                                  digest, is_named));
  }
  return Join(selects, "\nUNION ALL\n");
}

// Whether the text is in a set of values. Without GLOBAL, each shard would know only its own.
std::string Renderer::IsInSet(plan::SetId id, const std::string& text) {
  if (!whole_sets_.contains(id)) {
    const std::size_t outer = std::exchange(needs_, 0);
    const plan::Set& set = subject_.plan.sets.at(static_cast<std::size_t>(id));
    std::string select;
    if (const auto* keys = std::get_if<plan::LinkKeys>(&set)) {
      select = LinkKeys(*keys);
    } else if (const auto* numbers = std::get_if<plan::ControlNumbers>(&set)) {
      const At at = Rows(numbers->records, false);
      const std::string number = fmt::format("ifNull({}, '')", RecordColumn(at, "control_number"));
      select = fmt::format("{} AND {} != ''", Select(*at.frame, Reach::kAllShards, Digest(number)), number);
    } else {
      select = SharedRows(id, "digest");
    }
    whole_sets_[id] = {std::move(select), std::exchange(needs_, outer)};
  }
  needs_ = std::max(needs_, whole_sets_[id].needs);
  return fmt::format("{} GLOBAL IN (\n{})", Digest(text), whole_sets_[id].sql);
}

}  // namespace marcsift::cluster::sql
