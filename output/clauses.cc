#include "output/clauses.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/strings.h"
#include "query/language/lexer.h"

namespace marcsift::output {
namespace {

using query::Token;
using query::TokenKind;

bool IsWordToken(const Token& token, std::string_view word) {
  return token.kind == TokenKind::kWord && ToLower(token.text) == word;
}
bool IsSymbolToken(const Token& token, std::string_view symbol) {
  return token.kind == TokenKind::kSymbol && token.text == symbol;
}

// `=` reads a # in a position as a blank and text in NFC, and a pattern does neither.
std::string PatternOfJust(std::string_view value) {
  std::string pattern = "^";
  for (const char c : value) pattern.append(IsOneOf(c, R"(\.+*?()|[]{}^$)") ? "\\" : "") += c;
  return pattern + '$';
}

std::string TestOfValue(const query::Column& key, const std::optional<std::string>& value, bool by_pattern) {
  if (!value) return by_pattern ? fmt::format(R"(not {} matches "")", key.name) : "without " + key.name;
  if (key.operand.IsNumeric()) return fmt::format("{} = {}", key.name, *value);
  const auto* path = std::get_if<query::Path>(&key.operand.source);
  const bool has_blanks = path != nullptr && (path->indicator != 0 || path->positions);
  if (by_pattern) return fmt::format("{} matches {}", key.name, query::InQuotes(PatternOfJust(*value)));
  return fmt::format("{} = {}", key.name,
                     query::InQuotes(has_blanks ? ReplaceAll(*value, " ", "#") : *value));
}

}  // namespace

Clauses ClausesOf(const query::Question& question) {
  const std::string_view text = question.text;
  const std::vector<Token> tokens = query::Tokenize(text);
  std::size_t next = IsWordToken(tokens.front(), "all") ? 2 : 1;
  while (IsSymbolToken(tokens.at(next), ",")) next += 2;
  Clauses clauses{std::string(Trim(text.substr(0, tokens[next].span.begin)))};
  std::string* clause = &clauses.tests;
  std::size_t begin = tokens[next].span.begin;
  for (int depth = 0; next < tokens.size(); ++next) {
    const Token& token = tokens[next];
    depth += (IsSymbolToken(token, "(") ? 1 : 0) - (IsSymbolToken(token, ")") ? 1 : 0);
    const bool is_end = token.kind == TokenKind::kEnd;
    const bool has_by = !is_end && IsWordToken(tokens[next + 1], "by");
    if (!is_end && (depth > 0 || !(has_by || IsWordToken(token, "show")))) continue;
    *clause = Trim(text.substr(begin, token.span.begin - begin));
    clause = IsWordToken(token, "sort") ? &clauses.order : &clauses.output;
    begin = token.span.begin;
  }
  return clauses;
}

std::optional<std::string> QuestionForGroup(query::Engine& engine, const query::Question& survey,
                                            std::span<const std::optional<std::string>> values,
                                            std::int64_t count) {
  const Clauses clauses = ClausesOf(survey);
  // The plainest first. Parentheses end an `or` and a scope, and a comparison with no left side needs the
  // tags.
  std::vector<std::string> starts;
  if (!survey.filter) starts.push_back(clauses.opening + " where");
  if (survey.filter && survey.filter->As<query::AnyOf>() == nullptr)
    starts.push_back(clauses.Selection() + " and");
  if (survey.filter) starts.push_back(fmt::format("{} ({}) and", clauses.opening, clauses.tests));
  if (survey.filter && survey.row_tags)
    starts.push_back(
        fmt::format("{} ({} {}) and", clauses.opening, survey.row_tags->ToString(), clauses.tests));
  for (const bool by_pattern : {false, true}) {
    std::vector<std::string> tests;
    tests.reserve(values.size());
    for (std::size_t i = 0; i < values.size(); ++i)
      tests.push_back(TestOfValue(survey.count_by.at(i), values[i], by_pattern));
    for (const std::string& start : starts) {
      const std::string text = start + ' ' + Join(tests, " and ");
      try {
        if (const query::ResolvedQuestion question = engine.Prepare(text);
            !question.wording && engine.Count(question) == count)
          return text;
      } catch (const Error& failure) {
        if (failure.kind() != ErrorKind::kQuestion) throw;
      }
    }
  }
  return std::nullopt;
}

}  // namespace marcsift::output
