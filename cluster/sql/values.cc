// Writes scalars and arrays of values.
#include <fmt/format.h>

#include "base/overloaded.h"
#include "base/text/strings.h"
#include "cluster/sql/renderer.h"
#include "query/headings.h"
#include "query/marcspec/marcspec.h"

namespace marcsift::cluster::sql {
namespace {

Columns Cells(const Row& row) {
  return [&row](std::string_view column) { return row[column]; };
}

Term Count(const std::string& array, bool distinct = false) {
  return {fmt::format("toInt64({}({}))", distinct ? "arrayUniq" : "length", array), Type::kNumber};
}

Term Element(const Term& array, bool is_last = false) {
  return {fmt::format("arrayElementOrNull({}, {})", array.sql, is_last ? -1 : 1), array.type, true};
}

Term UnlessEmpty(const std::string& text) { return {fmt::format("nullIf({}, '')", text), Type::kText, true}; }

}  // namespace

Term Renderer::Property(plan::RecordProperty property, const At& at) {
  using plan::RecordProperty;
  const auto number = [](const std::string& column) {
    return Term{fmt::format("toInt64({})", column), Type::kNumber};
  };
  if (property == RecordProperty::kId) return number(at.RecordId());
  if (property == RecordProperty::kBatch) return number(RecordColumn(at, "batch"));
  if (property == RecordProperty::kKind) return {fmt::format("toString({})", RecordColumn(at, "kind"))};
  if (property == RecordProperty::kLeader) return {RecordColumn(at, "leader")};
  if (property == RecordProperty::kControlNumber)
    return {RecordColumn(at, "control_number"), Type::kText, true};
  if (property == RecordProperty::kMaterial) return UnlessEmpty(RecordColumn(at, "material"));
  if (property == RecordProperty::kTitle) return UnlessEmpty(RecordColumn(at, "title"));
  return number(groups_.value()[property == RecordProperty::kGroup ? "group_id" : "group_size"]);
}

Term Renderer::Part(plan::FieldProperty property, const At& at) {
  using plan::FieldPart;
  const Row& field = at.Field(property.anchor);
  if (property.part == FieldPart::kTag) return {fmt::format("toString({})", field["tag"])};
  if (property.part == FieldPart::kText) return {TextOfField(Cells(field))};
  if (property.part == FieldPart::kLine) return {LineOfField(Cells(field))};
  if (property.part == FieldPart::kStoredValue)
    return {fmt::format("if({} = '', {}, NULL)", field["ind1"], field["value"]), Type::kText, true};
  if (property.part != FieldPart::kAuthorizedForm && property.part != FieldPart::kCandidates)
    return UnlessEmpty(field[property.part == FieldPart::kIndicator1 ? "ind1" : "ind2"]);

  const bool is_form = property.part == FieldPart::kAuthorizedForm;
  const auto work = [is_form, tags = field.tags, &lists = subject_.engine.lists()](
                        const marc::Record& record, const Computation::Emit& emit) {
    for (std::size_t i = 0; i < record.fields().size(); ++i) {
      if (!tags.Contains(record.fields()[i].tag)) continue;
      const query::Fact fact = is_form ? query::Fact::kAuthorized : query::Fact::kCandidates;
      if (const auto value = query::HeadingValue(fact, lists.authorities(), record, record.fields()[i]))
        emit(i + 1, *value);
    }
  };
  const Row form = ComputedList(
      at, (is_form ? "the authorized forms of " : "the candidates for ") + field.tags.ToString(), work);
  Loop loop = Over(form, at);
  loop.test = form["place"] + " = " + field["field_no"];
  return Element({loop.Flatten('[' + form["value"] + ']')});
}

Term Renderer::Convert(const plan::Conversion& conversion, const Term& value, const At& at) {
  if (const auto* identifier = std::get_if<marc::Identifier>(&conversion)) {
    std::string all = AsArray({value.AsText(), Type::kText, value.may_be_null}).sql;
    for (std::size_t i = at.loops.size(); i-- > 0;)
      all = fmt::format("arrayFlatten(arrayMap({} -> {}, {}))", at.loops[i].first, all, at.loops[i].second);
    const Computation::OfValue work = [kind = *identifier](std::string_view text) {
      return marc::Normalize(kind, text);
    };
    const std::string table =
        Compute({{}, fmt::format("the normal form of each {}", marc::Name(*identifier)), work}, at,
                fmt::format("DISTINCT arrayJoin({})", all));
    return text_.Unless(value, [&](const Term& given) {
      return UnlessEmpty(TextFunctions::LookUp(table, given.AsText(), "''"));
    });
  }
  return text_.Unless(value, [&](const Term& given) {
    const auto* slice = std::get_if<plan::Slice>(&conversion);
    return slice != nullptr ? text_.Slice(*slice, given.AsText())
                            : text_.Apply(std::get<plan::Function>(conversion), given.AsText());
  });
}

Term Renderer::Scalar(const plan::Scalar& scalar, const At& at) {
  const Overloaded write{
      [&](plan::RecordProperty property) { return Property(property, at); },
      [&](plan::FieldProperty property) { return Part(property, at); },
      [&](const plan::Converted& node) { return Convert(node.conversion, Scalar(*node.value, at), at); },
      [&](const plan::Guarded& node) {
        const Term value = Scalar(*node.value, at);
        return Term{fmt::format("if({}, {}, NULL)", Holds(*node.condition, at), value.sql), value.type, true};
      },
      [&](const plan::Pick& node) { return Element(Array(*node.values, at), node.is_last); },
      [&](const plan::FieldCount& node) {
        const Loop loop = Over(node.fields, at);
        const Row& field = loop.at.Field(Anchor::kScope);
        return Count(
            loop.Flatten('[' + (node.distinct ? TextOfField(Cells(field)) : field["field_no"]) + ']'),
            node.distinct);
      },
      [&](const plan::CodeCount& node) {
        return Count(
            fmt::format("arrayFilter(c -> {}, {})", IsCode("c", node.codes), at.Field(node.anchor)["codes"]));
      },
      [&](const plan::ValueCount& node) { return Count(Array(*node.values, at).sql, node.distinct); },
      [&](const plan::Joined& node) {
        Term array = Array(*node.values, at);
        // One number stays a number, so those are joined when the reply is read.
        if (array.type == Type::kNumber) return array;
        const auto join = [](const std::string& texts) {
          return fmt::format("if(empty({0}), NULL, arrayStringConcat({0}, ' | '))", texts);
        };
        return Term{text_.Let(array.sql, join), Type::kText, true};
      },
      [&](const plan::LeastShared& node) {
        const Term shared = Array({plan::Filtered{node.values, plan::IsShared{node.set}}}, at);
        return Element({fmt::format("arraySort({})", shared.sql), shared.type});
      },
      [&](plan::EachValue) { return each_; },
      [](const auto& /*key*/) -> Term {
        throw Error(ErrorKind::kInternal, {}, "the plan shows what rows sort by");
      }};
  return std::visit(write, scalar.node);
}

Term Renderer::Scanned(const plan::ScannedValues& node, const At& at) {
  const Loop loop = Over(node.rows, at);
  const auto* subfields = std::get_if<plan::SubfieldScan>(&node.rows.driver);
  if (subfields == nullptr) {
    const Term value = AsArray(Scalar(node.value, loop.at));
    return {loop.Flatten(value.sql), value.type};
  }
  const Row& field = loop.at.Field(Anchor::kScope);
  Term texts{subfields->codes.empty()
                 ? field["texts"]
                 : fmt::format("arrayFilter((t, c) -> {}, {}, {})", IsCode("c", subfields->codes),
                               field["texts"], field["codes"])};
  if (const auto* converted = std::get_if<plan::Converted>(&node.value.node))
    texts = Mapped(texts, converted->conversion, loop.at);
  return {loop.Flatten(texts.sql), texts.type};
}

Term Renderer::Mapped(const Term& array, const plan::Conversion& conversion, const At& at) {
  At inner = at;
  const std::string variable = inner.loops.emplace_back(Alias("v"), array.sql).first;
  const Term each = Convert(conversion, {variable, array.type}, inner);
  const std::string all = fmt::format("arrayMap({} -> {}, {})", variable, each.sql, array.sql);
  return {each.may_be_null ? WithoutNulls(all) : all, each.type};
}

// A bar within a value is doubled, so that different values cannot make the same text.
Term Renderer::Product(const plan::Product& node, const At& at) {
  std::string product;
  for (const plan::Values& part : node.parts) {
    const Term array = Array(part, at);
    const std::string texts = fmt::format(
        "arrayMap(k -> replaceAll({0}, '|', '||'), arrayFilter(k -> trimBoth({0}, ' ') != '', {1}))",
        Term{"k", array.type}.AsText(), array.sql);
    product =
        product.empty()
            ? texts
            : fmt::format("arrayFlatten(arrayMap({0} -> arrayMap(k -> concat({0}, ' | ', k), {1}), {2}))",
                          Alias("v"), texts, product);
  }
  return {product};
}

Row Renderer::SpecValues(const std::string& spec, const At& at) {
  return ComputedList(at, "the values of the MARCspec " + spec,
                      [parsed = std::make_shared<query::marcspec::Spec>(query::marcspec::Parse(spec))](
                          const marc::Record& record, const Computation::Emit& emit) {
                        std::size_t place = 0;
                        for (const std::string& value : query::marcspec::Evaluate(*parsed, record))
                          emit(++place, value);
                      });
}

Term Renderer::Array(const plan::Values& values, const At& at) {
  const auto one_each = [](const Loop& loop, const std::string& text) {
    return Term{loop.Flatten('[' + text + ']')};
  };
  const Overloaded write{
      [&](const plan::Scalar& scalar) { return AsArray(Scalar(scalar, at)); },
      [&](const plan::ScannedValues& node) { return Scanned(node, at); },
      [&](const plan::PackTexts&) {
        const Loop loop = Fields(marc::TagSet::Every(), at.only, at, Anchor::kScope);
        return one_each(loop, TextOfField(Cells(loop.at.Field(Anchor::kScope))));
      },
      [&](const plan::Concatenation& node) {
        // The parts are of different fields, or of a field's subfields and of control fields.
        const Loop loop = Fields(TagsOfValues(values), at.only, at, Anchor::kScope);
        std::vector<std::string> parts;
        parts.reserve(node.parts.size());
        for (const plan::Values& part : node.parts)
          parts.push_back(Array(part, loop.at.Only(loop.at.Field(Anchor::kScope))).sql);
        return Term{loop.Flatten(fmt::format("arrayConcat({})", Join(parts, ", ")))};
      },
      [&](const plan::Mapped& node) {
        if (std::holds_alternative<plan::Function>(node.conversion))
          return Mapped(Array(*node.values, at), node.conversion, at);
        // These are an identifier's places, whose normal forms are stored.
        const Loop loop = Fields(TagsOfValues(values), at.only, at, Anchor::kScope);
        return Term{loop.Flatten(SplitKeys(loop.at.Field(Anchor::kScope)["keys"]))};
      },
      // The first group is the whole match, and the second the pattern's own first.
      [&](const plan::Extracted& node) {
        const Term array = Array(*node.values, at);
        return Term{fmt::format(
            "arrayFilter(m -> m != '', arrayFlatten(arrayMap(t -> arrayMap(g -> g[least(2, length(g))], "
            "extractAllGroupsVertical({}, {})), {})))",
            Term{"t", array.type}.AsText(), Bind('(' + AsGroup(node.pattern) + ')'), array.sql)};
      },
      [&](const plan::Product& node) { return Product(node, at); },
      [&](const plan::Filtered& node) {
        const Term array = Array(*node.values, at);
        const std::string value = Alias("v");
        const std::string test = Passes(node.test, {value, array.type});
        return test == "1"
                   ? array
                   : Term{fmt::format("arrayFilter({} -> {}, {})", value, test, array.sql), array.type};
      },
      [&](const plan::Confirmed& node) {
        return Array({plan::Filtered{plan::Values{plan::ScannedValues{
                                         {plan::FieldScan{TagsOfValues(values)}},
                                         {plan::FieldProperty{Anchor::kScope, plan::FieldPart::kText}}}},
                                     node.test}},
                     at);
      },
      [&](const plan::FindingTexts& node) {
        const Loop loop = Over(node.findings, at);
        const Row& finding = loop.at.Field(Anchor::kScope);
        return one_each(loop, node.with_message
                                  ? fmt::format("concat({}, ': ', {})", finding["rule"], finding["message"])
                                  : finding["rule"]);
      },
      [&](const plan::FieldLines& node) {
        const Loop loop = Over(node.fields, at);
        return one_each(loop, LineOfField(Cells(loop.at.Field(Anchor::kScope))));
      },
      [&](const plan::SpecValues& node) {
        const Row found = SpecValues(node.spec, at);
        return one_each(Over(found, at), found["value"]);
      },
      [](const plan::ValuesByOwner&) -> Term {
        throw Error(ErrorKind::kInternal, {}, "the plan reads all records within one");
      }};
  return std::visit(write, values.node);
}

}  // namespace marcsift::cluster::sql
