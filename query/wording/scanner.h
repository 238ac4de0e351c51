#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/language/lexer.h"

namespace marcsift::query::wording {

// Ways to say one thing. `|` separates choices, ( ) groups them, [ ] is optional, and a word that ends in ~
// may take an s. Case does not matter, a space also matches a hyphen, and an apostrophe may be left out.
// A bracket is never literal: use Scanner::TakeSymbol for one.
using Phrase = std::string_view;

// The words of a phrase, without its marks.
std::vector<std::string> WordsOf(Phrase phrase);

// A place in a typed question. There are no tokens, since what is a word depends on the grammar's state:
// `(OCoLC)` is one after `starts with`. The place is never at a space.
class Scanner {
 public:
  explicit Scanner(std::string_view text);

  std::string_view text() const { return text_; }
  std::string_view rest() const { return text_.substr(at_); }
  std::size_t at() const { return at_; }
  // How far any attempt to read has got.
  std::size_t furthest() const { return furthest_; }
  void set_furthest(std::size_t offset) { furthest_ = offset; }
  void Seek(std::size_t offset);
  void Skip(std::size_t bytes) { Seek(at_ + bytes); }
  // Whether nothing is left but a sentence's closing mark.
  bool AtEnd() const;
  bool FollowsSpace() const;
  // From the last space before the place, or before its spaces.
  std::string_view WordBefore() const;
  bool Follows(Phrase phrase) const;

  // The size of the longest match here, or 0. Throws Mistake once the text has cost too many attempts.
  std::size_t Match(Phrase phrase);
  bool Sees(Phrase phrase) { return Match(phrase) > 0; }
  bool Take(Phrase phrase);
  bool TakeSymbol(std::string_view symbol);
  // Takes the entry whose `phrase` matches most; of equals, the first.
  template <typename Table>
  auto TakeLongest(const Table& table) -> decltype(&*std::begin(table)) {
    decltype(&*std::begin(table)) best = nullptr;
    std::size_t size = 0;
    for (const auto& entry : table) {
      if (const std::size_t match = Match(entry.phrase); match > size) {
        size = match;
        best = &entry;
      }
    }
    Skip(size);
    return best;
  }

  // Text in quotes, as the plain grammar reads it.
  std::optional<std::string> TakeQuoted();
  // From an opening parenthesis to the one that closes it, as typed.
  std::optional<std::string_view> TakeParenthesized();
  // Everything up to the next space.
  std::string_view PeekWord() const;

 private:
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t furthest_ = 0;
  std::size_t attempts_ = 0;
};

// Whether a word may end just before `rest`.
bool EndsWord(std::string_view rest);

// Text with * or % at an end, as the comparison of the rest that this stands for.
struct Wildcards {
  std::string_view op;
  std::string text;
};
std::optional<Wildcards> WildcardsIn(std::string_view text);

}  // namespace marcsift::query::wording
