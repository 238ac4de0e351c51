#include <algorithm>
#include <set>
#include <utility>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "marc/text/unicode.h"
#include "query/evaluate/comparisons.h"
#include "query/headings.h"
#include "query/scan/compiler.h"
#include "query/scan/relations.h"

namespace marcsift::query::scan {
namespace {

template <typename... Known, typename Variant>
bool IsAmongTypes(const Variant& node) {
  return (std::holds_alternative<Known>(node) || ...);
}

// `passes(field)` is asked only if the field has the tags.
template <typename Passes>
Condition OfField(const Fields& fields, const Focus& focus, Passes passes) {
  return [&fields, checks_tag = focus.TagCheck(fields).has_value(), passes](const At& at) {
    const FieldRow& field = at.Field(fields.anchor);
    return (!checks_tag || fields.tags.Contains(field.tag)) && passes(field);
  };
}

std::size_t FindCode(std::string_view codes, marc::SubfieldCode code) {
  if (code >= 0x80) return codes.find(ToUtf8(code));
  // There are too few for memchr to pay.
  for (std::size_t i = 0; i < codes.size(); ++i) {
    if (codes[i] == static_cast<char>(code)) return i;
  }
  return std::string_view::npos;
}

bool HasCode(std::string_view codes, marc::SubfieldCode code) {
  return FindCode(codes, code) != std::string_view::npos;
}

bool HasCodeBefore(const Before& test, std::string_view codes) {
  return std::ranges::any_of(test.earlier, [&](marc::SubfieldCode code) {
    return HasCode(codes, code) && HasCode(codes.substr(FindCode(codes, code) + 1), test.later.front());
  });
}

bool NamesSource(std::string_view sources, std::string_view source) {
  if (sources.empty() || sources == source) return !sources.empty();
  return Contains(sources, "/") && std::ranges::count(Split(sources, '/'), source) > 0;
}

// Fails only if no value of the record contains the folded word. Each value stands whole in the packed
// record.
Condition MayContain(WindowRows& rows, std::string word) {
  return [&rows, word = std::move(word), folded = std::string(), asked = store::RecordId{0},
          answer = false](const At& at) mutable {
    if (std::exchange(asked, rows.IdOf(at.record)) == rows.IdOf(at.record)) return answer;
    if (!rows.Exists(at.record)) return answer = false;
    marc::Fold(rows.connection().fetcher().Packed(rows.Record(at.record).where), folded);
    return answer = ContainsInLongText(folded, word);
  };
}

// The materials that pass, if the test is of the material alone and the store has an index of them all.
std::optional<MaterialSet> IndexedMaterials(const Compare& compare, ValueLists& lists,
                                            const store::WindowReader& reader) {
  const Fact* fact = std::get_if<Fact>(&compare.left.source);
  if (fact == nullptr || *fact != Fact::kMaterial || !compare.left.parts.empty()) return std::nullopt;
  const auto passes = CompiledTest(compare, lists);
  MaterialSet passing = 0;
  for (unsigned material = 0; material < marc::kMaterialNames.size(); ++material) {
    if (!passes(marc::kMaterialNames[material])) continue;
    if (!reader.HasIndexOf(static_cast<marc::Material>(material))) return std::nullopt;
    passing |= static_cast<MaterialSet>(1U << material);
  }
  return passing;
}

// Fetching records out of their order would open a pack for each.
bool MayFetchRecords(const Question& question) {
  bool may_fetch = false;
  Walk(
      question, {.on_operand = [&may_fetch](const Operand& operand) {
        const auto* path = std::get_if<Path>(&operand.source);
        const auto* fact = std::get_if<Fact>(&operand.source);
        may_fetch =
            may_fetch || std::holds_alternative<Spec>(operand.source) ||
            (path != nullptr && path->fields.tags.IsEvery() && path->codes.empty() && path->indicator == 0) ||
            (fact != nullptr && (*fact == Fact::kTitle || *fact == Fact::kField || IsOfHeading(*fact)));
      }});
  return may_fetch;
}

Selection FieldSelection(FieldColumn& fields, Condition holds, bool is_ordered) {
  return [&fields, holds = std::move(holds), is_ordered](auto visit) {
    for (const FieldRow& field : is_ordered ? fields.All() : fields.InNoOrder()) {
      if (const At at{field.record, &field}; !holds || holds(at)) visit(at);
    }
  };
}

}  // namespace

bool CanCompile(const Question& question) {
  bool is_known = true;
  const auto on_test = [&is_known](const Test& test) {
    is_known = is_known &&
               IsAmongTypes<AllOf, AnyOf, Not, Exists, HasValue, Compare, Before, FromSource, MultipleSources,
                            Flagged, InBatch, Repeated, Sharing, Unresolved, LinkedTo, HeadingIs>(test.node);
  };
  const auto on_operand = [&is_known](const Operand& operand) {
    constexpr Fact kKnown[] = {Fact::kKind,      Fact::kMaterial, Fact::kId,        Fact::kBatch,
                               Fact::kTitle,     Fact::kTag,      Fact::kField,     Fact::kFindings,
                               Fact::kRule,      Fact::kGroup,    Fact::kGroupSize, Fact::kAuthorized,
                               Fact::kCandidates};
    const Fact* fact = std::get_if<Fact>(&operand.source);
    is_known =
        is_known &&
        (fact != nullptr
             ? std::ranges::count(kKnown, *fact) > 0
             : IsAmongTypes<Path, marc::Identifier, Spec, Count, Extract, Combination>(operand.source));
  };
  Walk(question, {on_test, on_operand});
  return is_known;
}

Selection Compiler::Select(const std::optional<marc::TagSet>& row_tags, const TestPtr& filter) {
  const Condition holds = filter ? ConditionOf(*filter, FocusOf(row_tags)) : Condition();
  if (row_tags) return FieldSelection(rows_.Fields(*row_tags), holds, true);
  // The test comes first, so that the list of records is not read for a window in which none passes.
  return [&rows = rows_, holds](auto visit) {
    for (At at; at.record < rows.size(); ++at.record) {
      if ((!holds || holds(at)) && rows.Exists(at.record)) visit(at);
    }
  };
}

Selection Compiler::SelectToCount(const Question& question) {
  if (!question.row_tags || MayFetchRecords(question)) return Select(question.row_tags, question.filter);
  const Condition holds =
      question.filter ? ConditionOf(*question.filter, FocusOf(question.row_tags)) : Condition();
  return FieldSelection(rows_.Fields(*question.row_tags), holds, false);
}

FieldsInScope Compiler::FieldsOf(const marc::TagSet& tags, const TestPtr& filter, const Focus& focus) {
  const Condition holds = filter ? ConditionOf(*filter, focus.Within(tags, Anchor::kScope)) : Condition();
  return [&fields = rows_.Fields(tags), holds](const At& at, auto visit) {
    return std::ranges::any_of(fields.Of(at.record), [&](const FieldRow& field) {
      const At inner{at.record, at.row, &field};
      return (!holds || holds(inner)) && visit(inner);
    });
  };
}

Condition Compiler::Decide(const HasValue& node, const Focus& focus) {
  const Path* path = node.operand.AsPath();
  if (path != nullptr && path->fields.anchor != Anchor::kRecord && !path->codes.empty() && !path->positions) {
    return OfField(path->fields, focus, [path](const FieldRow& field) {
      return std::ranges::any_of(path->codes,
                                 [&](marc::SubfieldCode code) { return HasCode(field.codes(), code); });
    });
  }
  return [values = ValuesOf(node.operand, focus)](const At& at) {
    return values(at, [](const Value& /*value*/) { return true; });
  };
}

Condition Compiler::Decide(const Compare& compare, const Focus& focus) {
  const Values left = ValuesOf(compare.left, focus);
  if (const auto* other = std::get_if<Operand>(&compare.right)) {
    return [&compare, other, left, right = ValuesOf(*other, focus)](const At& at) {
      return right(at, [&](const Value& b) {
        return left(at, [&](const Value& a) { return PairPasses(compare, *other, a.text, b.text); });
      });
    };
  }
  if (const std::optional<MaterialSet> passing =
          IndexedMaterials(compare, lists_, rows_.connection().reader()))
    return [&rows = rows_, wanted = *passing](const At& at) { return rows.IsOf(at.record, wanted); };
  Condition passes = [left, test = CompiledTest(compare, lists_)](const At& at) {
    return left(at, [&test](const Value& value) { return test(value.text); });
  };
  const std::string word = plan::LongestWord(compare);
  if (word.empty() || !NarrowTags(compare.left.AsPath()->fields, focus).IsEvery()) return passes;
  return [may_pass = MayContain(rows_, word), passes](const At& at) { return may_pass(at) && passes(at); };
}

Condition Compiler::Decide(const MultipleSources& node, const Focus& focus) {
  if (node.fields.anchor != Anchor::kRecord)
    return OfField(node.fields, focus, [](const FieldRow& field) { return Contains(field.sources(), "/"); });
  // Among all the fields of one tag, the store has marked those that differ.
  if (node.fields.tags.Single() && !node.filter) {
    return [&fields = rows_.Fields(node.fields.tags, store::kOtherSourceMark)](const At& at) {
      return std::ranges::any_of(fields.Of(at.record), [](const FieldRow& field) {
        return (field.marks & store::kOtherSourceMark) != 0;
      });
    };
  }
  return [fields = FieldsOf(node.fields.tags, node.filter, focus)](const At& at) {
    std::string_view first;
    return fields(at, [&first](const At& inner) {
      const std::string_view sources = inner.scope->sources();
      if (first.empty()) first = sources;
      return !sources.empty() && (sources != first || Contains(sources, "/"));
    });
  };
}

Condition Compiler::Decide(const Flagged& node) {
  const marc::Flags wanted = node.severity ? marc::FlagOf(*node.severity) : ~marc::Flags{0};
  return [&node, &rows = rows_, wanted](const At& at) {
    const FieldRow* field = node.field ? &at.Field(node.field->anchor) : nullptr;
    if (((field != nullptr ? field->flags : rows.Record(at.record).flags) & wanted) == 0) return false;
    if (node.rule.empty() && !node.is_leader) return true;
    return std::ranges::any_of(rows.Findings().Of(at.record), [&](const FindingRow& finding) {
      return (field == nullptr || finding.field_no == field->field_no) &&
             (marc::FlagOf(finding.severity) & wanted) != 0 && (!node.is_leader || finding.is_of_leader) &&
             (node.rule.empty() || node.rule == finding.rule);
    });
  };
}

Condition Compiler::Decide(const InBatch& node) {
  std::set<store::BatchId> batches;
  SQLite::Statement row = rows_.connection().db().Prepare(
      node.is_name ? "SELECT id FROM batches WHERE name = ?" : "SELECT id FROM batches WHERE id = ?",
      node.number_or_name);
  while (row.executeStep()) batches.insert(store::NumberAt(row, 0));
  std::vector<store::ChunkId> chunks;
  for (const store::StoredChunk& chunk : rows_.chunks()) {
    if (batches.contains(chunk.batch)) chunks.push_back(chunk.id);
  }
  return [&rows = rows_, chunks](const At& at) {
    return std::ranges::binary_search(chunks, rows.Record(at.record).chunk);
  };
}

Condition Compiler::Decide(const Sharing& node, const Focus& focus) {
  const SharedValues& shared = relations_.Of(node);
  if (focus.is_on_records)
    return [&shared, &rows = rows_](const At& at) { return shared.GroupOf(rows.IdOf(at.record)) != 0; };
  return [&shared, values = ValuesOf(node.operand, focus)](const At& at) {
    return values(at, [&shared](const Value& value) { return shared.Has(value.text); });
  };
}

// The field is a link, and it finds a record or, if that is not `wanted`, finds none.
Condition Compiler::Links(const Fields& field, bool wanted) {
  return [&field, wanted, &found = relations_.Of(field), &rows = rows_,
          &links = rows_.Subfields(field.tags, U"w"), has_subfields = field.tags.Single() != kHoldingsLinkTag,
          has_holdings = field.tags.Contains(kHoldingsLinkTag)](const At& at) {
    const FieldRow& link = at.Field(field.anchor);
    const auto finds = [&found](const SubfieldRow& subfield) { return found.Finds(subfield.value); };
    if (has_subfields && HasCode(link.codes(), 'w') &&
        std::ranges::any_of(links.Of(at.record, link.field_no), finds) == wanted)
      return true;
    return has_holdings && link.tag == kHoldingsLinkTag &&
           rows.Record(at.record).kind == marc::Name(marc::Kind::kHoldings) &&
           (link.is_control && found.FindsBibliographic(link.content())) == wanted;
  };
}

Condition Compiler::ConditionOf(const Test& test, const Focus& focus) {
  // Holds if one of the tests comes out as `decisive`, or else with `decisive` false if none does.
  const auto junction = [&](const std::vector<Test>& tests, bool decisive) -> Condition {
    std::vector<Condition> terms;
    terms.reserve(tests.size());
    for (const Test& child : tests) terms.push_back(ConditionOf(child, focus));
    return [terms, decisive](const At& at) {
      return std::ranges::any_of(terms, [&](const Condition& term) { return term(at) == decisive; }) ==
             decisive;
    };
  };
  const Overloaded compile{
      [&](const AllOf& node) { return junction(node.tests, false); },
      [&](const AnyOf& node) { return junction(node.tests, true); },
      [&](const Not& node) -> Condition {
        return [holds = ConditionOf(*node.test, focus)](const At& at) { return !holds(at); };
      },
      [&](const Exists& node) -> Condition {
        return [fields = FieldsOf(node.tags, node.filter, focus)](const At& at) {
          return fields(at, [](const At& /*inner*/) { return true; });
        };
      },
      [&](const HasValue& node) { return Decide(node, focus); },
      [&](const Compare& node) { return Decide(node, focus); },
      [&](const Before& node) {
        return OfField(node.field, focus,
                       [&node](const FieldRow& field) { return HasCodeBefore(node, field.codes()); });
      },
      [&](const FromSource& node) {
        return OfField(node.field, focus,
                       [&node](const FieldRow& field) { return NamesSource(field.sources(), node.source); });
      },
      [&](const MultipleSources& node) { return Decide(node, focus); },
      [&](const Flagged& node) { return Decide(node); },
      [&](const InBatch& node) { return Decide(node); },
      [](const Repeated& node) -> Condition {
        return
            [&node](const At& at) { return (at.Field(node.field.anchor).marks & store::kRepeatMark) != 0; };
      },
      [&](const HeadingIs& node) -> Condition {
        return [&node, &headings = headings_, &rows = rows_](const At& at) {
          const std::size_t field_no = at.Field(node.field.anchor).field_no;
          return marc::PassesAs(headings.Of(rows.IdOf(at.record), field_no, rows.connection().fetcher()),
                                node.status);
        };
      },
      [&](const Sharing& node) { return Decide(node, focus); },
      [&](const Unresolved& node) { return Links(node.field, false); },
      [&](const LinkedTo& node) { return Links(node.field, true); },
      [](const auto& /*unknown*/) -> Condition {
        throw Error(ErrorKind::kInternal, {}, "a test needs SQL");
      }};
  return std::visit(compile, test.node);
}

}  // namespace marcsift::query::scan
