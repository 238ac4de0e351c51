// Writes conditions and tests of values.
#include <fmt/format.h>

#include "base/overloaded.h"
#include "base/text/strings.h"
#include "cluster/sql/renderer.h"
#include "marc/authority/authority_index.h"
#include "marc/text/unicode.h"
#include "store/batches.h"
#include "store/marks.h"

namespace marcsift::cluster::sql {
namespace {

using query::Operator;

// These are in the order of Operator. The loose ones take folded text, and `like` trimmed too.
constexpr std::string_view kOperatorForms[] = {"{} = {}",
                                               "{} != {}",
                                               "{} < {}",
                                               "{} <= {}",
                                               "{} > {}",
                                               "{} >= {}",
                                               "{} IN {}",
                                               "{} NOT IN {}",
                                               "position({}, {}) > 0",
                                               "startsWith({}, {})",
                                               "endsWith({}, {})",
                                               "{} = {}",
                                               "match({}, {})"};

std::string Applied(Operator op, const std::string& left, const std::string& right) {
  return fmt::format(fmt::runtime(kOperatorForms[static_cast<std::size_t>(op)]), left, right);
}

bool Folds(Operator op) { return op >= Operator::kContains && op <= Operator::kLike; }

std::string TraitTest(plan::Trait trait, const Row& field) {
  if (trait == plan::Trait::kControl) return field["ind1"] + " = ''";
  if (trait == plan::Trait::kSeveralSources) return fmt::format("position({}, '/') > 0", field["source"]);
  return fmt::format("bitAnd({}, {}) != 0", field["marks"],
                     trait == plan::Trait::kRepeat ? store::kRepeatMark : store::kOtherSourceMark);
}

std::string NumberLiteral(const plan::Constant& constant) {
  if (const auto* whole = std::get_if<std::int64_t>(&constant)) return std::to_string(*whole);
  return AsDecimal(fmt::format("'{}'", std::get<double>(constant)));
}

std::string Surely(const std::string& condition, bool may_be_null) {
  return may_be_null ? fmt::format("ifNull({}, 0)", condition) : condition;
}

}  // namespace

std::string Renderer::Matches(const plan::Matches& test, const Term& value) {
  constexpr std::size_t kMostParameters = 50;
  const bool is_list = test.op == Operator::kIn || test.op == Operator::kNotIn;
  if (!std::holds_alternative<std::string>(test.constants.front())) {
    const Term number = test.reads_number ? text_.Apply(plan::Function::kNumber, value.AsText()) : value;
    std::vector<std::string> numbers;
    numbers.reserve(test.constants.size());
    for (const plan::Constant& constant : test.constants)
      numbers.push_back(is_list ? AsDecimal(fmt::format("toString({})", NumberLiteral(constant)))
                                : NumberLiteral(constant));
    if (!is_list) return Surely(Applied(test.op, number.sql, numbers.front()), true);
    return Surely(Applied(test.op, AsDecimal(number.AsText()), '(' + Join(numbers, ", ") + ')'), true);
  }
  if (is_list && test.constants.size() > kMostParameters && constants_ == Constants::kParameters) {
    return Applied(test.op, value.AsText(), ListTable([&test](Block& rows) {
                     for (const plan::Constant& constant : test.constants)
                       rows.Add(std::get<std::string>(constant));
                   }));
  }
  if (is_list) {
    std::vector<std::string> texts;
    texts.reserve(test.constants.size());
    for (const plan::Constant& constant : test.constants)
      texts.push_back(Bind(std::get<std::string>(constant)));
    return Applied(test.op, value.AsText(), '(' + Join(texts, ", ") + ')');
  }
  const auto& text = std::get<std::string>(test.constants.front());
  if (!Folds(test.op))
    return Applied(test.op, value.AsText(), Bind(test.op == Operator::kMatches ? AsGroup(text) : text));
  std::string wanted = marc::Fold(text);
  if (test.op == Operator::kLike) wanted = std::string(marc::TrimPunctuation(wanted));
  if (wanted.empty()) return "0";
  const std::string folded = text_.Fold(value.AsText());
  if (test.op != Operator::kLike) return Applied(test.op, folded, Bind(wanted));
  return text_.Let(folded, [&, bound = Bind(wanted)](const std::string& name) {
    return And({Applied(Operator::kContains, name, bound), Applied(test.op, TrimPunctuation(name), bound)});
  });
}

// The value must not be NULL.
std::string Renderer::Passes(const plan::ValueTest& test, const Term& value) {
  const Overloaded write{
      [](plan::IsPresent) { return std::string("1"); },
      [&](const plan::Matches& node) { return Matches(node, value); },
      [&](const plan::IsListed& node) {
        const std::string table = ListTable([&](Block& rows) {
          for (const std::string& key : subject_.engine.lists().Get(node.file, node.identifier)->keys)
            rows.Add(key);
        });
        return Applied(node.wanted ? Operator::kIn : Operator::kNotIn,
                       fmt::format("trimBoth({}, {})", value.AsText(), Literal(kWhitespace)), table);
      },
      [&](auto in_set) { return IsInSet(in_set.set, value.AsText()); }};
  return std::visit(write, test);
}

std::string Renderer::Compared(Operator op, const Term& left, const Term& right) {
  const bool may_be_null = left.may_be_null || right.may_be_null;
  if (left.type == Type::kNumber && right.type == Type::kNumber && op < Operator::kIn)
    return Surely(Applied(op, left.sql, right.sql), may_be_null);
  if (op == Operator::kMatches)
    return Applied(op, left.AsText(), fmt::format("concat('(?-s)', {})", right.AsText()));
  if (op == Operator::kIn || op == Operator::kNotIn)
    op = op == Operator::kIn ? Operator::kEqual : Operator::kNotEqual;
  if (!Folds(op)) return Surely(Applied(op, left.AsText(), right.AsText()), may_be_null);
  const auto loosely = [&](const Term& side) {
    return op == Operator::kLike ? TrimPunctuation(text_.Fold(side.AsText())) : text_.Fold(side.AsText());
  };
  return text_.Let(loosely(right), [&](const std::string& wanted) {
    return And({wanted + " != ''", Applied(op, loosely(left), wanted)});
  });
}

// `check` is never given NULL.
std::string Renderer::ForSome(const plan::Values& values, const At& at,
                              const std::function<std::string(const Term&, const At&)>& check) {
  Term array;
  if (const plan::Scalar* only = values.AsScalar()) {
    array = Scalar(*only, at);
    if (!array.may_be_null) return check(array, at);
    array = AsArray(array);
  } else {
    array = Array(values, at);
  }
  Loop loop{at, array.sql, "1"};
  const std::string variable = loop.at.loops.emplace_back(Alias("v"), array.sql).first;
  return loop.Exists(check({variable, array.type}, loop.at));
}

std::string Renderer::HoldsForSome(const plan::SomeValue& node, const At& at) {
  if (const auto* link = std::get_if<plan::IsLinkKey>(&node.test)) {
    const Loop loop = Over(std::get<plan::ScannedValues>(node.values.node).rows, at);
    return loop.Exists(fmt::format("arrayExists(w -> {}, {})", IsInSet(link->set, "w"),
                                   SplitKeys(loop.at.Field(Anchor::kScope)["links"])));
  }
  // All of a record's fields are too much to join to it.
  if (std::holds_alternative<plan::PackTexts>(node.values.node)) {
    return fmt::format(
        "{} IN (\n{})", at.RecordId(),
        Members(plan::Owners{{plan::Filtered{node.values, node.test}}}, at.frame->is_narrowed));
  }
  return ForSome(node.values, at,
                 [&](const Term& value, const At& /*inner*/) { return Passes(node.test, value); });
}

std::string Renderer::InSet(plan::InSet node, const At& at) {
  const plan::Set& set = subject_.plan.sets.at(static_cast<std::size_t>(node.set));
  if (node.anchor == Anchor::kRecord)
    return fmt::format("{} IN (\n{})", at.RecordId(), Members(set, at.frame->is_narrowed));
  const Row& field = at.Field(node.anchor);
  // A field's row has all its subfields, so it needs no set to find them.
  if (const auto* owners = std::get_if<plan::Owners>(&set))
    return fmt::format("notEmpty({})", Array(owners->values, at.Only(field)).sql);
  const At rows = Rows(std::get<plan::RowKeys>(set).rows, at.frame->is_narrowed);
  return fmt::format(
      "({}, {}) IN (\n{})", at.RecordId(), field["field_no"],
      Select(*rows.frame, Reach::kShard, rows.RecordId() + ", " + rows.frame->row["field_no"]));
}

std::string Renderer::HasFlag(const plan::HasFlag& node, const At& at) {
  const At findings = Rows({plan::FindingScan{.severity = node.severity}}, at.frame->is_narrowed);
  const auto key = [&node](const At& of, Anchor anchor) {
    return node.anchor == Anchor::kRecord ? of.RecordId()
                                          : of.RecordId() + ", " + of.Field(anchor)["field_no"];
  };
  return fmt::format("({}) IN (\n{})", key(at, node.anchor),
                     Select(*findings.frame, Reach::kShard, key(findings, Anchor::kScope)));
}

std::string Renderer::HasHeading(plan::HasHeading node, const At& at) {
  const Row& field = at.Field(node.anchor);
  const Computation::OfRecord work = [node, tags = field.tags, &lists = subject_.engine.lists()](
                                         const marc::Record& record, const Computation::Emit& emit) {
    for (std::size_t i = 0; i < record.fields().size(); ++i) {
      const marc::Field& tested = record.fields()[i];
      if (tags.Contains(tested.tag) &&
          marc::PassesAs(lists.authorities().StatusOf(record, tested), node.status))
        emit(i + 1, {});
    }
  };
  const std::string table =
      Compute({{}, fmt::format("the headings that are {}", marc::Name(node.status)), work}, at,
              "DISTINCT " + at.RecordId());
  return fmt::format("({}, {}) IN (SELECT record_id, place FROM {})", at.RecordId(), field["field_no"],
                     table);
}

std::string Renderer::FromBatch(const plan::FromBatch& node, const At& at) {
  std::vector<std::string> ids = {"0"};
  for (const store::Batch& batch : store::AllBatches(subject_.engine.store())) {
    if (node.id_or_name == decltype(node.id_or_name)(batch.id) ||
        node.id_or_name == decltype(node.id_or_name)(batch.name))
      ids.push_back(std::to_string(batch.id));
  }
  return fmt::format("{} IN {}", at.frame->row["load"],
                     schema_.Loads("load", fmt::format("batch IN ({})", Join(ids, ", "))));
}

std::string Renderer::Holds(const plan::Condition& condition, const At& at) {
  const auto each = [&](const std::vector<plan::Condition>& conditions) {
    std::vector<std::string> terms;
    terms.reserve(conditions.size());
    for (const plan::Condition& term : conditions) terms.push_back(Holds(term, at));
    return terms;
  };
  const auto side = [this](const plan::PairSide& of, Term value, const At& inner) {
    for (const plan::Conversion& conversion : of.conversions) value = Convert(conversion, value, inner);
    return value;
  };
  const Overloaded write{
      [&](const plan::Conjunction& node) { return And(each(node.terms)); },
      [&](const plan::Disjunction& node) { return Or(each(node.terms)); },
      [&](const plan::Negation& node) { return fmt::format("(NOT ({}))", Holds(*node.term, at)); },
      [&](const plan::HasTag& node) { return HasTag(at.Field(node.anchor)["tag"], node.tags); },
      [&](const plan::HasCode& node) {
        return fmt::format("arrayExists(c -> {}, {})", IsCode("c", node.codes),
                           at.Field(node.anchor)["codes"]);
      },
      [&](const plan::CodeBefore& node) {
        return fmt::format(
            "(arrayFirstIndex(c -> {1}, {0}) BETWEEN 1 AND toInt64(arrayLastIndex(c -> c = {2}, {0})) - 1)",
            at.Field(node.anchor)["codes"], IsCode("c", node.earlier), Code(node.later));
      },
      [&](const plan::HasSource& node) {
        return fmt::format("({0} != '' AND position(concat('/', {0}, '/'), {1}) > 0)",
                           at.Field(node.anchor)["source"], Bind('/' + node.source + '/'));
      },
      [&](plan::HasTrait node) { return TraitTest(node.trait, at.Field(node.anchor)); },
      [&](const plan::HasFlag& node) { return HasFlag(node, at); },
      [&](plan::HasHeading node) { return HasHeading(node, at); },
      [&](plan::HasKind node) {
        return fmt::format("{} = '{}'", RecordColumn(at, "kind"), marc::Name(node.kind));
      },
      [&](const plan::FromBatch& node) { return FromBatch(node, at); },
      [&](const plan::SpecFinds& node) { return Over(SpecValues(node.spec, at), at).Exists(); },
      [](const plan::MayContain&) { return std::string("1"); },
      [&](const plan::SomeRow& node) { return Over(node.rows, at).Exists(); },
      [&](const plan::SourcesDiffer& node) {
        const Loop loop = Over(node.fields, at);
        return fmt::format(
            "arrayUniq(arrayFilter(s -> s != '', {})) > 1",
            loop.Flatten(fmt::format("splitByChar('/', {})", loop.at.Field(Anchor::kScope)["source"])));
      },
      [&](plan::InSet node) { return InSet(node, at); },
      [&](plan::NamesRecord node) {
        return IsInSet(node.set, fmt::format("trimBoth({}, ' ')", at.Field(node.anchor)["value"]));
      },
      [&](const plan::SomeValue& node) { return HoldsForSome(node, at); },
      [&](const plan::SomePair& node) {
        return ForSome(node.left.values, at, [&](const Term& left, const At& outer) {
          const Term converted = side(node.left, left, outer);
          return ForSome(node.right.values, outer, [&](const Term& right, const At& inner) {
            return Compared(node.op, converted, side(node.right, right, inner));
          });
        });
      }};
  return std::visit(write, condition.node);
}

}  // namespace marcsift::cluster::sql
