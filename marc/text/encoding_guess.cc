#include "marc/text/encoding_guess.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "marc/text/marc8.h"
#include "marc/text/marc8_tables.h"
#include "marc/text/strings.h"
#include "marc/text/unicode.h"
#include "marc/text/utf8.h"

namespace marcsift::marc {
namespace {

// How strange a byte above 127 would be, read in some encoding. Sums of these are compared.
enum Oddness : int { kTypical = -2, kNormal = 0, kUnusual = 2, kOdd = 4, kImpossible = 6 };

// A byte above 127 with its neighbours.
struct Context {
  char before;
  char byte;
  std::string_view after;

  std::uint8_t value() const { return static_cast<std::uint8_t>(byte); }
  char next() const { return after.empty() ? ' ' : after.front(); }
};

bool IsHigh(char byte) { return static_cast<std::uint8_t>(byte) >= 0x80; }

// MARC-8's common marks, with the letters that they commonly stand on.
constexpr std::pair<char, std::string_view> kTypicalMarks[] = {
    {'\xE1', "aeiou"}, {'\xE2', "aeiou"}, {'\xE3', "aeiu"}, {'\xE5', "aeiou"}, {'\xE6', "aiu"},
    {'\xE8', "aeiou"}, {'\xEA', "a"},     {'\xF0', "cs"},   {'\xF1', "ae"},    {'\xF2', "dhmnrstz"}};

// Accented Latin-1 vowels, with the vowels that follow them in western languages.
constexpr std::pair<char, std::string_view> kVowelPairs[] = {
    {'\xE9', "aeiou"}, {'\xE3', "o"}, {'\xF5', "e"}, {'\xED', "aeo"}, {'\xE4', "iu"}, {'\xFA', "ao"}};

template <std::size_t kCount>
bool IsListed(const std::pair<char, std::string_view> (&pairs)[kCount], char byte, char letter) {
  return std::ranges::any_of(
      pairs, [&](const auto& pair) { return pair.first == byte && IsOneOf(letter, pair.second); });
}

std::optional<Marc8Character> AsExtendedLatin(char byte) {
  if (static_cast<std::uint8_t>(byte) < 0xA0) return std::nullopt;
  return FromMarc8({Marc8Set::kExtendedLatin, static_cast<std::uint8_t>(byte) & 0x7FU});
}

Oddness AsMarc8(const Context& at) {
  if (FromMarc8Control(at.byte) != 0) return kNormal;
  const std::optional<Marc8Character> character = AsExtendedLatin(at.byte);
  if (!character) return kImpossible;
  if (!character->is_mark) {
    const bool is_sign_in_word = at.value() >= 0xC0 && at.value() <= 0xC6 && IsLetter(at.before);
    return is_sign_in_word ? kOdd : kNormal;
  }
  if (IsHigh(at.next()))
    return at.after.size() > 2 && IsHigh(at.after[1]) && IsHigh(at.after[2]) ? kOdd : kNormal;
  if (!IsLetter(at.next())) return kImpossible;
  const char letter = ToLower(at.next());
  if (IsListed(kTypicalMarks, at.byte, letter)) return kTypical;
  if (character->unicode == 0xFE20) return Contains(at.after.substr(0, 4), "\xEC") ? kTypical : kOdd;
  if (character->unicode > 0xFE20 || character->unicode > 0x30C) return kNormal;  // Romanization marks.
  if (at.byte == '\xE9' && !IsOneOf(letter, "cszre")) return kUnusual;
  return Compose(static_cast<char32_t>(letter), character->unicode) ? kNormal : kOdd;
}

Oddness AsWindows1252(const Context& at) {
  if (IsOneOf(at.byte, "\x81\x8D\x8F\x90\x9D\xFE\xFF")) return kImpossible;
  const bool in_word = IsLetter(at.before) && IsLetter(at.next());
  if (at.value() < 0xA0) return in_word && !IsOneOf(at.byte, "\x92\x96\x97\x9A\x9C\x9E") ? kOdd : kNormal;
  if (at.value() < 0xC0) return in_word ? kOdd : kNormal;
  if (at.value() < 0xDF) return IsLower(at.before) ? kOdd : kNormal;
  if (IsUpper(at.next())) return kOdd;
  if (at.byte == '\xE7' || at.byte == '\xF1' || at.byte == '\xDF') return kNormal;
  const bool is_odd_pair = IsOneOf(at.next(), "aeiou") && !IsListed(kVowelPairs, at.byte, at.next());
  return is_odd_pair || at.byte == '\xF0' || at.byte == '\xF2' ? kUnusual : kNormal;
}

struct Evidence {
  explicit Evidence(std::string_view bytes) {
    for (std::string_view rest = bytes; !rest.empty();) {
      const bool is_high = IsHigh(rest.front());
      if (TryConsumeSurrogatePair(rest)) {
        ++surrogate_pairs;
      } else if (is_high) {
        ++(TryConsumeCharacter(rest) ? utf8_characters : bad_utf8_bytes);
      } else {
        rest.remove_prefix(1);
      }
    }
    int run = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      run = IsHigh(bytes[i]) ? run + 1 : 0;
      if (run == 0) continue;
      const Context at{i > 0 ? bytes[i - 1] : ' ', bytes[i], bytes.substr(i + 1)};
      marc8 += AsMarc8(at);
      windows1252 += AsWindows1252(at);
      longest_run = std::max(longest_run, run);
    }
  }

  int utf8_characters = 0;
  int surrogate_pairs = 0;
  int bad_utf8_bytes = 0;
  int marc8 = 0;
  int windows1252 = 0;
  int longest_run = 0;  // Whole words of high bytes are neither MARC-8 nor a western language.
};

EncodingGuess Taken(Encoding encoding, Claim claim, std::string_view advice = {}) {
  const Encoding claimed = claim == Claim::kLeaderMarc8 ? Encoding::kMarc8 : Encoding::kUtf8;
  if (encoding == claimed) return {encoding, {}};
  constexpr std::string_view kNames[] = {"UTF-8", "MARC-8", "Latin-1 (Windows-1252)"};
  const std::string said = claim == Claim::kTextFile ? "the text is not UTF-8"
                                                     : fmt::format("Leader/09 says {}, but the text is not",
                                                                   kNames[static_cast<int>(claimed)]);
  return {encoding, fmt::format("{}; it was read as {}{}", said, kNames[static_cast<int>(encoding)], advice)};
}

EncodingGuess GuessLegacy(const Evidence& evidence, Claim claim) {
  constexpr std::string_view kOrMarc8 = ". If it is MARC-8 or another code page, say so with --encoding";
  constexpr std::string_view kOrLatin1 = ". If it is Latin-1, load it with --encoding latin1";
  if (evidence.longest_run >= 5) {
    return Taken(
        Encoding::kCodePage, claim,
        ", but looks like a code page of another script. Name that with --encoding, such as windows-1251");
  }
  if (claim == Claim::kLeaderMarc8) {
    if (evidence.marc8 >= evidence.windows1252 + kOdd) return Taken(Encoding::kCodePage, claim, kOrMarc8);
    if (evidence.marc8 <= evidence.windows1252 || evidence.marc8 <= 0) return Taken(Encoding::kMarc8, claim);
    return {Encoding::kMarc8,
            fmt::format("the text was read as MARC-8, as Leader/09 says, but is odd for it{}", kOrLatin1)};
  }
  // No reading makes sense of them: they are stray bytes.
  if (std::min(evidence.marc8, evidence.windows1252) >= kOdd * evidence.bad_utf8_bytes) return {};
  const bool is_marc8 = evidence.marc8 < evidence.windows1252;
  return is_marc8 ? Taken(Encoding::kMarc8, claim, kOrLatin1) : Taken(Encoding::kCodePage, claim, kOrMarc8);
}

}  // namespace

EncodingGuess GuessEncoding(std::string_view bytes, Claim claim) {
  if (IsAscii(bytes)) {
    if (claim == Claim::kLeaderMarc8) return Taken(Encoding::kMarc8, claim);
    // UTF-8 records often keep a stray escape from a poor conversion; only a whole other script outweighs the
    // claim.
    const bool is_marc8 =
        HasScriptEscape(bytes) && !Contains(DecodeMarc8(bytes), ToUtf8(kReplacementCharacter));
    return Taken(is_marc8 ? Encoding::kMarc8 : Encoding::kUtf8, claim);
  }
  if (IsValidUtf8(bytes)) return Taken(Encoding::kUtf8, claim);

  const Evidence evidence(bytes);
  if (evidence.surrogate_pairs > 0) {
    return {Encoding::kUtf8, "surrogate pairs are written as UTF-8 (CESU-8); each was read as its character"};
  }
  const bool is_sound_marc8 = claim == Claim::kLeaderMarc8 && evidence.marc8 <= 0;
  if (evidence.utf8_characters >= evidence.bad_utf8_bytes && !is_sound_marc8)
    return Taken(Encoding::kUtf8, claim);
  if (HasScriptEscape(bytes)) return Taken(Encoding::kMarc8, claim);
  return GuessLegacy(evidence, claim);
}

}  // namespace marcsift::marc
