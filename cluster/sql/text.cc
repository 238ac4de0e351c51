#include "cluster/sql/text.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/strings.h"
#include "marc/text/readings.h"

namespace marcsift::cluster::sql {
namespace {

std::string Junction(std::vector<std::string> terms, std::string_view word, const std::string& neutral) {
  std::erase(terms, neutral);
  if (terms.empty()) return neutral;
  return terms.size() == 1 ? terms.front() : '(' + Join(terms, word) + ')';
}

// The greatest two digits that marc::DateIn takes for a year of this century.
int LastYearOfCentury() {
  int year = 99;
  while (year > 0 && !marc::DateIn(fmt::format("{:02}0101", year)).value_or("").starts_with("20")) --year;
  return year;
}

}  // namespace

std::string Literal(std::string_view text) {
  std::string literal = "'";
  for (const char c : text) {
    if (static_cast<std::uint8_t>(c) < ' ' || c == '\x7F') {
      literal += fmt::format("\\x{:02X}", static_cast<int>(c));
    } else {
      literal.append(IsOneOf(c, "'\\") ? "\\" : "") += c;
    }
  }
  return literal + '\'';
}

std::string And(std::vector<std::string> terms) { return Junction(std::move(terms), " AND ", "1"); }
std::string Or(std::vector<std::string> terms) { return Junction(std::move(terms), " OR ", "0"); }

std::string WithoutNulls(const std::string& array) {
  return fmt::format("arrayMap(x -> assumeNotNull(x), arrayFilter(x -> isNotNull(x), {}))", array);
}

Term AsArray(const Term& value) {
  const std::string array = '[' + value.sql + ']';
  return {value.may_be_null ? WithoutNulls(array) : array, value.type};
}

std::string TextOfField(const Columns& field) {
  return fmt::format("concat({}, arrayStringConcat({}, ' '))", field("value"), field("texts"));
}

std::string LineOfField(const Columns& field) {
  return fmt::format(
      "concat(toString({}), ' ', {}, replaceAll(concat({}, {}), ' ', '#'), "
      "arrayStringConcat(arrayMap((c, t) -> concat(' $', toStringCutToZero(c), ' ', t), {}, {})))",
      field("tag"), field("value"), field("ind1"), field("ind2"), field("codes"), field("texts"));
}

std::string SplitKeys(const std::string& keys) {
  return fmt::format("arrayFilter(x -> x != '', splitByChar({}, {}))", kKeySeparatorSql, keys);
}

std::string AsDecimal(const std::string& text) { return fmt::format("toDecimal256OrNull({}, 20)", text); }

std::string AsGroup(const std::string& pattern) {
  bool is_quoting = false;
  for (std::size_t i = 0; i + 1 < pattern.size(); ++i) {
    if (pattern[i] != '\\' || (is_quoting && pattern[i + 1] != 'E')) continue;
    is_quoting = pattern[++i] == 'Q';
  }
  return fmt::format("(?-s:{}{})", pattern, is_quoting ? R"(\E)" : "");
}

std::string TrimPunctuation(const std::string& text) {
  constexpr std::string_view kMark = R"((?: [=+]|[\\pP\\pZ\\p{Cc}]))";
  return fmt::format("replaceRegexpOne(replaceRegexpOne({0}, '^[=+]?{1}*', ''), '{1}+$', '')", text, kMark);
}

std::string TextFunctions::Let(const std::string& value,
                               const std::function<std::string(const std::string&)>& body) {
  if (std::ranges::all_of(value, [](char c) { return IsAlphanumeric(c) || IsOneOf(c, "._"); }))
    return body(value);
  const std::string name = fmt::format("x{}", ++variables_);
  return fmt::format("arrayMap({} -> {}, [{}])[1]", name, body(name), value);
}

Term TextFunctions::Unless(const Term& value, const std::function<Term(const Term&)>& body) {
  if (!value.may_be_null) return body(value);
  const std::string name = fmt::format("x{}", ++variables_);
  const Term each = body({name, value.type});
  return {fmt::format("arrayElementOrNull(arrayMap({} -> {}, {}), 1)", name, each.sql, AsArray(value).sql),
          each.type, true};
}

std::string TextFunctions::LookUp(const std::string& table, const std::string& text,
                                  const std::string& otherwise) {
  return fmt::format("transform({1}, {0}.1, {0}.2, {2})",
                     fmt::format("(SELECT arraySort(groupArray((given, value))) FROM {})", table), text,
                     otherwise);
}

std::string TextFunctions::Fold(const std::string& text) {
  return Let(text, [this](const std::string& value) {
    return fmt::format(
        "if(isValidASCII({0}), lower(replaceAll({0}, '\\'', '')), "
        "normalizeUTF8NFC(arrayStringConcat(arrayMap(c -> {1}, ngrams(if(isValidASCII({0}), '', "
        "toValidUTF8({0})), 1)))))",
        value, LookUp(schema_.Of(Table::kFolds), "c", "c"));
  });
}

Term TextFunctions::Slice(query::plan::Slice slice, const std::string& text) {
  const auto body = [slice](const std::string& value) {
    return fmt::format("if(lengthUTF8({0}) > {1}, substringUTF8({0}, {2}, {3}), NULL)", value, slice.last,
                       slice.first + 1, slice.last - slice.first + 1);
  };
  return {Let(text, body), Type::kText, true};
}

// The server makes 30 February a day in March, so the date must come back as it went in.
std::string TextFunctions::Date(const std::string& text) {
  const auto with_century = [](const std::string& value) {
    return fmt::format("if(length({0}) = 6, concat(if(left({0}, 2) <= '{1:02}', '20', '19'), {0}), {0})",
                       value, LastYearOfCentury());
  };
  return Let(Let(text, with_century), [](const std::string& digits) {
    return fmt::format(
        "if(match({0}, '^(19|20)[0-9]{{6}}$') AND toString(toYYYYMMDD(toDate32OrZero({0}))) = {0}, "
        "toString(toDate32OrZero({0})), NULL)",
        digits);
  });
}

Term TextFunctions::Apply(query::plan::Function function, const std::string& text) {
  using query::plan::Function;
  if (function == Function::kLength) return {fmt::format("toInt64(lengthUTF8({}))", text), Type::kNumber};
  if (function == Function::kYear)
    return {fmt::format("toInt64OrNull(extract({}, '(?:^|[^0-9])([0-9]{{4}})(?:[^0-9]|$)'))", text),
            Type::kNumber, true};
  if (function == Function::kNumber) {
    return {AsDecimal(fmt::format(
                "nullIf(extract(trimBoth({}, ' [](),.:;?'), '^([0-9]+(?:[.][0-9]+)?)$'), '')", text)),
            Type::kNumber, true};
  }
  if (function == Function::kWithoutLccnPrefix) return {fmt::format("replaceAll({}, '(DLC)', '')", text)};
  if (function == Function::kCode) return {fmt::format("trimRight({}, ' ')", text)};
  if (function == Function::kDate) return {Date(text), Type::kText, true};
  return {TrimPunctuation(Fold(text))};
}

}  // namespace marcsift::cluster::sql
