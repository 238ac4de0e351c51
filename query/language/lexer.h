#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/language/mistake.h"

namespace marcsift::query {

inline constexpr std::size_t kMaxQuestionBytes = 100'000;

enum class TokenKind : std::uint8_t {
  kWord,    // A keyword, tag, number or rule name.
  kCode,    // $t, ‡t, ǂt or `subfield t`; the text is the code alone.
  kText,    // In quotes; the text is without them.
  kSymbol,  // ( ) , / = != < <= > >=
  kEnd,
};

struct Token {
  TokenKind kind = TokenKind::kEnd;
  std::string text;
  Span span;
};

// The last token is kEnd. Throws Mistake.
std::vector<Token> Tokenize(std::string_view question);

// The text as a question has to write it.
std::string InQuotes(std::string_view text);

// Throws Mistake if the question is too long, or is not UTF-8.
void RequireReadable(std::string_view question);

// The quoted text that `text` starts with; none if it starts otherwise, or its quote is never closed.
std::optional<Token> LeadingText(std::string_view text);

}  // namespace marcsift::query
