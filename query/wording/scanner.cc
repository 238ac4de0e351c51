#include "query/wording/scanner.h"

#include <algorithm>

#include "base/text/strings.h"
#include "query/language/lexer.h"

namespace marcsift::query::wording {
namespace {

constexpr std::size_t kMostAttempts = 1'000'000;
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kCurlyApostrophe = "’";

std::string_view AfterSpaces(std::string_view text) {
  do {
    text = TrimStart(text);
  } while (ConsumePrefix(text, kNoBreakSpace));
  return text;
}

// What is left of the text after each way in which a phrase has matched so far.
using Remainders = std::vector<std::string_view>;

class PhraseMatcher {
 public:
  PhraseMatcher(Phrase phrase, std::string_view text) : phrase_(phrase), text_(text) {}

  Remainders Choices(const Remainders& starts) {
    Remainders ends;
    do {
      const Remainders more = Sequence(starts);
      ends.insert(ends.end(), more.begin(), more.end());
    } while (ConsumePrefix(phrase_, "|"));
    return ends;
  }

 private:
  Remainders Sequence(const Remainders& starts) {
    Remainders ends;
    const Remainders* current = &starts;
    for (phrase_ = TrimStart(phrase_); !phrase_.empty() && !IsOneOf(phrase_.front(), "|)]");
         phrase_ = TrimStart(phrase_)) {
      ends = Item(*current);
      current = &ends;
    }
    return ends;
  }

  Remainders Item(const Remainders& starts) {
    const char opening = phrase_.front();
    if (IsOneOf(opening, "([")) {
      phrase_.remove_prefix(1);
      Remainders ends = Choices(starts);
      phrase_.remove_prefix(1);
      if (opening == '[') ends.insert(ends.end(), starts.begin(), starts.end());
      return ends;
    }
    const std::string_view word = phrase_.substr(0, phrase_.find_first_of(" |)]"));
    phrase_.remove_prefix(word.size());
    Remainders ends;
    for (std::string_view rest : starts) {
      if (ConsumeSpelling(rest, word)) ends.push_back(rest);
    }
    return ends;
  }

  bool ConsumeSpelling(std::string_view& rest, std::string_view word) const {
    if (rest.size() < text_.size() && (word == "-" || !ConsumePrefix(rest, "-"))) rest = AfterSpaces(rest);
    for (const char wanted : word) {
      if (wanted == '\'') {
        if (!ConsumePrefix(rest, "'")) ConsumePrefix(rest, kCurlyApostrophe);
      } else if (!rest.empty() && ToLower(rest.front()) == (wanted == '~' ? 's' : ToLower(wanted))) {
        rest.remove_prefix(1);
      } else if (wanted != '~') {
        return false;
      }
    }
    return !(IsAlphanumeric(word.back()) || word.back() == '~') || EndsWord(rest);
  }

  Phrase phrase_;
  std::string_view text_;
};

}  // namespace

bool EndsWord(std::string_view rest) {
  if (rest.empty()) return true;
  // The letters of Latin scripts, but not the no-break space or ǂ.
  const auto lead = static_cast<unsigned char>(rest.front());
  if (lead >= 0xC3 && lead <= 0xCC && !rest.starts_with("ǂ")) return false;
  const bool is_joint = ConsumePrefix(rest, "'") || ConsumePrefix(rest, kCurlyApostrophe);
  return rest.empty() || !(is_joint ? IsLetter(rest.front()) : IsAlphanumeric(rest.front()));
}

std::vector<std::string> WordsOf(Phrase phrase) {
  std::string spaced(phrase);
  std::ranges::replace_if(
      spaced, [](char c) { return IsOneOf(c, "|()[]"); }, ' ');
  std::vector<std::string> words;
  for (std::string_view rest = TrimStart(spaced); !rest.empty();) {
    const std::string_view word = ConsumeWord(rest);
    if (!IsLetter(word.front())) continue;
    words.emplace_back(TrimEnd(word, "~"));
    if (word.ends_with('~')) words.push_back(words.back() + 's');
  }
  return words;
}

std::optional<Wildcards> WildcardsIn(std::string_view text) {
  const std::string_view rest = Trim(text, "%*");
  const bool is_percentage =
      !rest.empty() && IsDigits(rest) && rest.size() < 4 && text.ends_with('%') && !text.starts_with('%');
  if (rest.empty() || rest == text || is_percentage || rest.find_first_of("%*") != std::string_view::npos)
    return std::nullopt;
  const std::string_view op = text.starts_with(rest) ? "starts with" : "ends with";
  return Wildcards{text.starts_with(rest) || text.ends_with(rest) ? op : "contains", std::string(rest)};
}

Scanner::Scanner(std::string_view text) : text_(text) { Seek(0); }

void Scanner::Seek(std::size_t offset) {
  at_ = text_.size() - AfterSpaces(Slice(text_, offset)).size();
  furthest_ = std::max(furthest_, at_);
}

bool Scanner::AtEnd() const { return TrimStart(rest(), "?.!; \t\r\n").empty(); }

bool Scanner::FollowsSpace() const {
  return at_ > 0 && (IsWhitespace(text_[at_ - 1]) || text_.substr(0, at_).ends_with(kNoBreakSpace));
}

std::string_view Scanner::WordBefore() const {
  const std::string_view before = TrimEnd(text_.substr(0, at_));
  return before.substr(before.find_last_of(kWhitespace) + 1);
}

bool Scanner::Follows(Phrase phrase) const {
  const std::string_view word = WordBefore();
  return !word.empty() && Scanner(word).Match(phrase) == word.size();
}

std::size_t Scanner::Match(Phrase phrase) {
  if (++attempts_ > kMostAttempts)
    throw Mistake(text_, {0, text_.size()}, "the question is too intricate for everyday wording");
  std::size_t size = 0;
  for (const std::string_view after : PhraseMatcher(phrase, rest()).Choices({rest()}))
    size = std::max(size, rest().size() - after.size());
  return size;
}

bool Scanner::Take(Phrase phrase) {
  const std::size_t size = Match(phrase);
  Skip(size);
  return size > 0;
}

bool Scanner::TakeSymbol(std::string_view symbol) {
  if (!rest().starts_with(symbol)) return false;
  Skip(symbol.size());
  return true;
}

std::optional<std::string> Scanner::TakeQuoted() {
  std::optional<Token> quoted = LeadingText(rest());
  if (!quoted) return std::nullopt;
  Skip(quoted->span.end);
  return std::move(quoted->text);
}

std::optional<std::string_view> Scanner::TakeParenthesized() {
  const std::string_view text = rest();
  int depth = 0;
  for (std::size_t size = 0; text.starts_with('(') && size < text.size();) {
    const std::optional<Token> quoted = LeadingText(text.substr(size));
    depth += text[size] == '(' ? 1 : 0;
    depth -= text[size] == ')' ? 1 : 0;
    size += quoted ? quoted->span.end : 1;
    if (depth > 0) continue;
    Skip(size);
    return text.substr(0, size);
  }
  return std::nullopt;
}

std::string_view Scanner::PeekWord() const {
  return rest().substr(0, std::min(rest().find_first_of(kWhitespace), rest().find(kNoBreakSpace)));
}

}  // namespace marcsift::query::wording
