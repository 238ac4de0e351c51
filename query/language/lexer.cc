#include "query/language/lexer.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "marc/text/unicode.h"

namespace marcsift::query {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

// Longer spellings stand first.
constexpr Spelling kSymbols[] = {{"!=", "!="}, {"<>", "!="}, {"≠", "!="}, {"<=", "<="}, {"≤", "<="},
                                 {">=", ">="}, {"≥", ">="},  {"==", "="}, {"=", "="},   {"<", "<"},
                                 {">", ">"},   {"(", "("},   {")", ")"},  {",", ","},   {"/", "/"}};
constexpr std::string_view kCodeSigns[] = {"$", "\\$", "‡", "ǂ"};
constexpr std::string_view kSpaces[] = {" ", "\t", "\r", "\n", "\xC2\xA0"};

// Each opening quote, with those that close it. Word processors mix them freely.
using Quote = std::pair<char32_t, std::u32string_view>;
constexpr Quote kQuotes[] = {{'"', U"\""},    {'\'', U"'"},  {U'“', U"”\""}, {U'”', U"”"},
                             {U'„', U"“”\""}, {U'‘', U"’'"}, {U'’', U"’"}};

class Lexer {
 public:
  explicit Lexer(std::string_view question) : question_(question), rest_(question) {}

  std::vector<Token> Run() {
    std::vector<Token> tokens;
    do {
      SkipSpaces();
      start_ = Position();
      Token token = Next();
      token.span = {start_, Position()};
      tokens.push_back(std::move(token));
    } while (tokens.back().kind != TokenKind::kEnd);
    return tokens;
  }

  std::optional<Token> LeadingText() {
    if (rest_.empty()) return std::nullopt;
    const auto* quote = std::ranges::find(kQuotes, ConsumeCharacter(rest_), &Quote::first);
    std::optional<Token> token = quote != std::end(kQuotes) ? Text(*quote) : std::nullopt;
    if (token) token->span = {0, Position()};
    return token;
  }

 private:
  std::size_t Position() const { return question_.size() - rest_.size(); }

  template <typename Choices>
  bool ConsumeAny(const Choices& choices) {
    return std::ranges::any_of(choices,
                               [this](std::string_view choice) { return ConsumePrefix(rest_, choice); });
  }

  void SkipSpaces() {
    while (ConsumeAny(kSpaces)) {
    }
  }

  [[noreturn]] void Fail(const std::string& cause, const std::string& fix) const {
    throw Mistake(question_, {start_, Position()}, cause, fix);
  }

  Token Next() {
    if (rest_.empty()) return {};
    if (IsAlphanumeric(rest_.front())) return Word();
    if (ConsumeAny(kCodeSigns)) return Code();
    for (const auto& [spelling, symbol] : kSymbols) {
      if (ConsumePrefix(rest_, spelling)) return {TokenKind::kSymbol, std::string(symbol)};
    }
    const char32_t character = ConsumeCharacter(rest_);
    if (const auto* quote = std::ranges::find(kQuotes, character, &Quote::first);
        quote != std::end(kQuotes)) {
      if (std::optional<Token> text = Text(*quote)) return std::move(*text);
      Fail("this text has no closing quote", fmt::format("add {} at its end", ToUtf8(quote->second.front())));
    }
    Fail(fmt::format("{} has no meaning here", Quoted(ToUtf8(character))),
         character == '#' ? "a blank goes in quotes: ind1 = \"#\""
                          : "text goes in quotes, as in 245$a contains \"water\"");
  }

  Token Word() {
    std::string word;
    const auto goes_on = [&] {
      const std::string_view next = Slice(rest_, 1, 1);
      const bool is_point = rest_.front() == '.' && IsDigits(word) && IsDigits(next);
      return IsAlphanumeric(rest_.front()) || IsOneOf(rest_.front(), "-_") || is_point;
    };
    while (!rest_.empty()) {
      if (ConsumePrefix(rest_, "–")) {
        word += '-';
        continue;
      }
      if (!goes_on()) break;
      word += rest_.front();
      rest_.remove_prefix(1);
    }
    if (ToLower(word) != "subfield") return {TokenKind::kWord, std::move(word)};
    SkipSpaces();
    if (rest_.size() > 1 && !IsWhitespace(rest_[1])) ConsumeAny(kCodeSigns);
    return Code();
  }

  Token Code() {
    if (rest_.empty() || IsWhitespace(rest_.front()))
      Fail("a subfield code is missing here", "write it with no space, as in $a");
    std::string code = ToUtf8(ConsumeCharacter(rest_));
    if (!rest_.empty() && IsAlphanumeric(rest_.front())) {
      std::string each = '$' + code;
      for (; !rest_.empty() && IsAlphanumeric(rest_.front()); rest_.remove_prefix(1))
        each += {'$', rest_.front()};
      Fail("a subfield code is one character",
           each.size() <= 12 ? "for several subfields, write " + each : "put a space after the code");
    }
    return {TokenKind::kCode, std::move(code)};
  }

  // A straight quote is written twice to stand for itself. A backslash is an ordinary character, for
  // patterns' sake.
  std::optional<Token> Text(const Quote& quote) {
    const auto& [opening, closings] = quote;
    std::string text;
    while (!rest_.empty()) {
      const char32_t character = ConsumeCharacter(rest_);
      const bool is_apostrophe =
          (character == '\'' || character == U'’') && !rest_.empty() && IsLetter(rest_.front());
      const bool is_doubled = character == opening && opening < 0x80 && ConsumePrefix(rest_, ToUtf8(opening));
      if (closings.find(character) != std::u32string_view::npos && !is_doubled && !is_apostrophe) {
        return Token{TokenKind::kText, marc::ToNfc(text)};
      }
      AppendCharacter(text, character);
    }
    return std::nullopt;
  }

  std::string_view question_;
  std::string_view rest_;
  std::size_t start_ = 0;
};

}  // namespace

void RequireReadable(std::string_view question) {
  if (question.size() > kMaxQuestionBytes) {
    throw Mistake(
        question.substr(0, kMaxQuestionBytes), {kMaxQuestionBytes, kMaxQuestionBytes},
        fmt::format("the question is too long: the limit is {} bytes", WithCommas(kMaxQuestionBytes)),
        "put a long list in a file, and ask for 001 in file \"ids.txt\"");
  }
  if (!IsValidUtf8(question)) {
    throw Mistake(question, {0, question.size()}, "the question is not in UTF-8",
                  "set your terminal to UTF-8");
  }
}

std::string InQuotes(std::string_view text) { return '"' + ReplaceAll(text, "\"", "\"\"") + '"'; }

std::vector<Token> Tokenize(std::string_view question) {
  RequireReadable(question);
  return Lexer(question).Run();
}

std::optional<Token> LeadingText(std::string_view text) { return Lexer(text).LeadingText(); }

}  // namespace marcsift::query
