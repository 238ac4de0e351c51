// Selects what rows sort by, and says how marcsift makes keys of that.
#include <fmt/format.h>

#include "base/overloaded.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "cluster/sql/renderer.h"
#include "marc/call_numbers.h"
#include "marc/filing.h"
#include "marc/text/collation.h"

namespace marcsift::cluster::sql {
namespace {

using Key = std::optional<std::string>;

// A field as texts: its tag, indicators and value, its codes in one, and then those of its first subfields.
std::string FieldAsTexts(const Row& field, const std::string& count = {}) {
  const auto first = [&](const char* column) {
    return count.empty() ? field[column] : fmt::format("arraySlice({}, 1, {})", field[column], count);
  };
  return fmt::format(
      "arrayConcat([toString({}), concat({}, {}), {}, arrayStringConcat(arrayMap(c -> toStringCutToZero(c), "
      "{}))], {})",
      field["tag"], field["ind1"], field["ind2"], field["value"], first("codes"), first("texts"));
}

marc::Record RecordOfTexts(Values texts) {
  marc::Record record;
  for (std::size_t next = 0; next + 4 <= texts.size();) {
    const Values head = texts.subspan(next, 4);
    const marc::Tag tag = marc::Tag::Parse(head[0].text).value_or(marc::Tag());
    head[1].text.size() < 2 ? record.AddControlField(tag, head[2].text)
                            : record.AddDataField(tag, head[1].text[0], head[1].text[1]);
    next += head.size();
    for (std::string_view codes = head[3].text; !codes.empty() && next < texts.size();)
      record.AddSubfield(ConsumeCharacter(codes), texts[next++].text);
  }
  return record;
}

// It is given the record's kind, the value, and its field.
Key FilingKeyOf(const Value& material) {
  if (material.items.size() < 3) return std::nullopt;
  const marc::Record record = RecordOfTexts(Values(material.items).subspan(2));
  return marc::SortKey(
      marc::FilingText(marc::ParseKind(material.items[0].text).value_or(marc::Kind::kBibliographic),
                       record.fields().front(), material.items[1].text));
}

std::string TextOfValue(const Value& value) {
  return value.is_number ? std::to_string(value.number) : std::string(value.text);
}

Key CollatedKey(const Value& value) { return value.is_null ? Key() : marc::SortKey(TextOfValue(value)); }
Key OwnBytes(const Value& value) { return value.is_null ? Key() : std::string(value.text); }

SortColumn::KeyOf KeyOnShelf(marc::ShelfScheme scheme) {
  return [scheme](const Value& value) {
    return value.is_null ? Key() : marc::ShelfKey(TextOfValue(value), scheme);
  };
}

SortColumn::KeyOf PlainKey(Type type) { return type == Type::kNumber ? SortColumn::KeyOf() : OwnBytes; }

}  // namespace

std::string Renderer::FilingMaterial(const plan::PickedKey& key, const At& at) {
  std::optional<Row> one = key.values->AsScalar() != nullptr ? at.row : std::nullopt;
  if (const auto* scanned = std::get_if<plan::ScannedValues>(&key.values->node)) {
    const auto* subfields = std::get_if<plan::SubfieldScan>(&scanned->rows.driver);
    if (subfields != nullptr && subfields->of_field) one = at.Field(*subfields->of_field);
  }
  const Loop loop = Fields(one ? one->tags : TagsOfValues(*key.values), one, at, Anchor::kScope);
  const Row& field = loop.at.Field(Anchor::kScope);
  const int end = key.is_last ? -1 : 1;
  // After a title in the first place, the other subfields make no difference to filing.
  const std::string needed = fmt::format("if({0}[1] = 'a', 1, length({0}))", field["codes"]);
  std::string materials = fmt::format(
      "arrayMap(v -> arrayConcat([toString({}), v], {}), arraySlice({}, {}, 1))", RecordColumn(at, "kind"),
      FieldAsTexts(field, needed), Array(*key.values, loop.at.Only(field)).sql, end);
  if (!loop.array.empty())
    materials = fmt::format("arrayFilter(m -> notEmpty(m), arrayMap({} -> {}[1], {}))", field.name, materials,
                            loop.array);
  return fmt::format("{}[{}]", materials, end);
}

void Renderer::OrderBy(const plan::Scalar& key, bool descending, const At& at,
                       std::vector<std::string>& columns) {
  const auto add = [&](std::string column, SortColumn::KeyOf key_of) {
    statement_.order.push_back({columns.size(), descending, std::move(key_of)});
    columns.push_back(std::move(column));
  };
  const auto as_it_is = [&] {
    const Term value = Scalar(key, at);
    add(value.sql, PlainKey(value.type));
  };
  const Overloaded write{
      [&](const plan::Fallback& node) {
        OrderBy(*node.preferred, descending, at, columns);
        OrderBy(*node.otherwise, descending, at, columns);
        statement_.order.back().is_fallback = true;
      },
      [&](const plan::PickedKey& node) {
        if (node.collation == plan::Collation::kFiling) return add(FilingMaterial(node, at), FilingKeyOf);
        const Term value = Scalar({plan::Pick{node.values, node.is_last}}, at);
        add(value.sql, node.collation == plan::Collation::kText ? CollatedKey : PlainKey(value.type));
      },
      [&](const plan::ShelfPlace& node) {
        const Loop loop = Fields(
            node.tags, node.anchor == Anchor::kRecord ? std::nullopt : std::optional(at.Field(node.anchor)),
            at, Anchor::kScope);
        add(loop.Flatten(FieldAsTexts(loop.at.Field(Anchor::kScope))), [node](const Value& fields) {
          return marc::ShelfKey(RecordOfTexts(fields.items).fields(), node.tags, node.codes);
        });
      },
      [&](const plan::Converted& node) {
        const auto* scheme = std::get_if<marc::ShelfScheme>(&node.conversion);
        add(Scalar(*node.value, at).sql, scheme != nullptr ? KeyOnShelf(*scheme) : CollatedKey);
      },
      [&](const auto& /*other*/) { as_it_is(); }};
  std::visit(write, key.node);
}

void Renderer::OrderGroups(const plan::Tally& tally, const std::vector<Type>& types) {
  const std::size_t count = tally.keys.size();
  const auto collated = [&](std::size_t i) {
    return tally.keys[i].is_numeric ? PlainKey(types[i]) : CollatedKey;
  };
  std::vector<SortColumn>& order = statement_.order;
  for (const plan::TallyOrdering& ordering : tally.order) {
    order.push_back({ordering.key.value_or(count), ordering.descending});
    if (ordering.key)
      order.back().key_of = ordering.shelf ? KeyOnShelf(*ordering.shelf) : collated(*ordering.key);
  }
  order.push_back({count, true});
  for (std::size_t i = 0; i < count; ++i) {
    order.push_back({i, false, collated(i)});
    order.push_back({i, false, PlainKey(types[i])});
  }
}

}  // namespace marcsift::cluster::sql
