#include "base/text/utf8.h"

#include <fmt/format.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace marcsift {
namespace {

bool IsContinuation(char byte) { return U8_IS_TRAIL(byte); }

// Characters that reorder or break the line around them.
bool DisturbsLayout(char32_t c) { return (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069); }

}  // namespace

// These two have no early exit, which lets the compiler vectorize them.
bool IsAscii(std::string_view text) {
  std::uint8_t bits = 0;
  for (const char c : text) bits |= static_cast<std::uint8_t>(c);
  return bits < 0x80;
}

bool IsPlainAscii(std::string_view text) {
  std::uint8_t highest = 0;
  for (const char c : text) highest = std::max(highest, static_cast<std::uint8_t>(c - ' '));
  return highest <= '~' - ' ';
}

bool IsValidUtf8(std::string_view text) {
  constexpr std::size_t kStretch = 64;
  while (!text.empty()) {
    const std::size_t rest = text.size() - std::min(kStretch, text.size());
    if (IsAscii(text.substr(0, kStretch))) text.remove_prefix(text.size() - rest);
    while (text.size() > rest) {
      if (!TryConsumeCharacter(text)) return false;
    }
  }
  return true;
}

std::optional<char32_t> TryConsumeCharacter(std::string_view& text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const auto size = static_cast<std::int32_t>(std::min<std::size_t>(text.size(), U8_MAX_LENGTH));
  std::int32_t used = 0;
  UChar32 character = 0;
  U8_NEXT(bytes, used, size, character);
  text.remove_prefix(character < 0 ? 1 : static_cast<std::size_t>(used));
  if (character < 0) return std::nullopt;
  return static_cast<char32_t>(character);
}

void AppendMultibyte(std::string& text, char32_t character) {
  std::array<char, U8_MAX_LENGTH> bytes{};
  std::size_t size = 0;
  U8_APPEND_UNSAFE(bytes, size, character);
  text.append(bytes.data(), size);
}

std::string ToUtf8(char32_t character) {
  std::string text;
  AppendCharacter(text, character);
  return text;
}

std::size_t CountCharacters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, IsContinuation));
}

std::string_view FirstCharacters(std::string_view text, std::size_t count) {
  std::size_t end = 0;
  for (; end < text.size() && count > 0; --count) {
    ++end;
    while (end < text.size() && IsContinuation(text[end])) ++end;
  }
  return text.substr(0, end);
}

std::optional<std::string_view> CharacterRange(std::string_view text, std::size_t first, std::size_t last) {
  const std::size_t count = last - first + 1;
  if (last < text.size() && IsAscii(text)) return text.substr(first, count);
  text.remove_prefix(FirstCharacters(text, first).size());
  const std::string_view range = FirstCharacters(text, count);
  if (CountCharacters(range) != count) return std::nullopt;
  return range;
}

std::optional<char32_t> TryConsumeSurrogatePair(std::string_view& text) {
  const auto unit_at = [text](std::size_t i) -> unsigned {
    if (text[i] != '\xED' || !IsContinuation(text[i + 1]) || !IsContinuation(text[i + 2])) return 0;
    return 0xD000U | (static_cast<unsigned>(text[i + 1] & 0x3F) << 6U) |
           static_cast<unsigned>(text[i + 2] & 0x3F);
  };
  if (text.size() < 6 || !U16_IS_LEAD(unit_at(0)) || !U16_IS_TRAIL(unit_at(3))) return std::nullopt;
  text.remove_prefix(6);
  return static_cast<char32_t>(U16_GET_SUPPLEMENTARY(unit_at(0), unit_at(3)));
}

std::string RepairUtf8(std::string_view text) {
  std::string repaired;
  while (!text.empty()) {
    const std::optional<char32_t> pair = TryConsumeSurrogatePair(text);
    AppendCharacter(repaired, pair ? *pair : ConsumeCharacter(text));
  }
  return repaired;
}

std::string Printable(std::string_view text) {
  if (IsPlainAscii(text)) return std::string(text);
  std::string shown;
  while (!text.empty()) {
    const auto byte = static_cast<std::uint8_t>(text.front());
    const std::optional<char32_t> character = TryConsumeCharacter(text);
    if (character && !IsControlCharacter(*character) && !DisturbsLayout(*character)) {
      AppendCharacter(shown, *character);
    } else {
      shown += fmt::format("<{:02X}>", static_cast<std::uint32_t>(character.value_or(byte)));
    }
  }
  return shown;
}

std::string Quoted(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  const std::string_view shown = FirstCharacters(text.substr(0, kLongest * U8_MAX_LENGTH), kLongest);
  return '"' + Printable(shown) + (shown.size() < text.size() ? "…\"" : "\"");
}

}  // namespace marcsift
