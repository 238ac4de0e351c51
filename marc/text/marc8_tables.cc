#include "marc/text/marc8_tables.h"

#include <yaz/yaz-iconv.h>

#include <array>
#include <memory>
#include <string>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc {
namespace {

constexpr std::uint32_t kFirstGraphic = 0x21;
constexpr std::uint32_t kLastGraphic = 0x7E;

// YAZ merges each pair of halves into one character; the decoder needs to see both.
constexpr std::pair<std::uint32_t, char32_t> kHalfMarks[] = {
    {0x6B, 0xFE20}, {0x6C, 0xFE21}, {0x7A, 0xFE22}, {0x7B, 0xFE23}};

class YazConverter {
 public:
  YazConverter(const char* to, const char* from) : handle_(yaz_iconv_open(to, from), yaz_iconv_close) {}

  // Empty if any of `input` cannot be converted.
  std::string Convert(std::string input) {
    std::array<char, 64> output{};
    char* in = input.data();
    char* out = output.data();
    std::size_t in_left = input.size();
    std::size_t out_left = output.size();
    yaz_iconv(handle_.get(), nullptr, nullptr, nullptr, nullptr);
    const bool failed =
        yaz_iconv(handle_.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    yaz_iconv(handle_.get(), nullptr, nullptr, &out, &out_left);
    return failed ? std::string() : std::string(output.data(), out);
  }

 private:
  std::unique_ptr<std::remove_pointer_t<yaz_iconv_t>, int (*)(yaz_iconv_t)> handle_;
};

std::optional<Marc8Character> AskYaz(Marc8Code code) {
  thread_local YazConverter converter("UTF-8", "MARC-8");
  std::string input = code.set == Marc8Set::kEastAsian ? "\x1B$" : "\x1B(";
  input += static_cast<char>(code.set);
  if (code.set == Marc8Set::kEastAsian) {
    input += {static_cast<char>(code.code >> 16U), static_cast<char>(code.code >> 8U)};
  }
  input += static_cast<char>(code.code);
  // A space follows as the base for a mark, which then comes out second.
  const std::string output = converter.Convert(input + "\x1B(B ");
  if (CountCharacters(output) != 2) return std::nullopt;
  std::string_view rest = output;
  const bool is_mark = ConsumePrefix(rest, " ");
  return Marc8Character{ConsumeCharacter(rest), is_mark};
}

struct SingleByteTables {
  SingleByteTables() {
    for (const Marc8Set set : kMarc8Sets) {
      if (set == Marc8Set::kEastAsian) continue;
      std::vector<Marc8Character>& table = by_set[static_cast<std::size_t>(set)];
      table.resize(kLastGraphic + 1);
      for (std::uint32_t code = kFirstGraphic; code <= kLastGraphic; ++code) {
        table[code] = AskYaz({set, code}).value_or(Marc8Character{});
        if (table[code].unicode != 0) by_character[table[code].unicode].push_back({set, code});
      }
    }
    for (const auto& [code, half] : kHalfMarks) {
      by_set[static_cast<std::size_t>(Marc8Set::kExtendedLatin)][code] = {half, true};
    }
  }

  std::array<std::vector<Marc8Character>, 128> by_set;
  std::unordered_map<char32_t, std::vector<Marc8Code>> by_character;
};

const SingleByteTables& Tables() {
  static const SingleByteTables tables;
  return tables;
}

std::optional<Marc8Code> ToEastAsian(char32_t character) {
  thread_local YazConverter converter("MARC-8", "UTF-8");
  const std::string output = converter.Convert(ToUtf8(character));
  std::string_view bytes = output;
  if (!ConsumePrefix(bytes, "\x1B$1") || bytes.size() < 3) return std::nullopt;
  Marc8Code code{Marc8Set::kEastAsian, 0};
  for (const char byte : bytes.substr(0, 3)) code.code = code.code << 8U | static_cast<std::uint8_t>(byte);
  const std::optional<Marc8Character> back = AskYaz(code);
  if (!back || back->unicode != character) return std::nullopt;
  return code;
}

}  // namespace

std::optional<Marc8Character> FromMarc8(Marc8Code code) {
  if (code.set == Marc8Set::kEastAsian) return AskYaz(code);
  const std::vector<Marc8Character>& table = Tables().by_set[static_cast<std::size_t>(code.set)];
  if (code.code >= table.size() || table[code.code].unicode == 0) return std::nullopt;
  return table[code.code];
}

std::optional<Marc8Code> ToMarc8(char32_t character, Marc8Set current) {
  const auto found = Tables().by_character.find(character);
  if (found == Tables().by_character.end()) return ToEastAsian(character);
  for (const Marc8Code code : found->second) {
    if (code.set == current) return code;
  }
  return found->second.front();
}

}  // namespace marcsift::marc
