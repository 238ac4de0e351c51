#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <optional>
#include <string_view>

namespace marcsift::marc {

// Three printable ASCII characters. MARC 21's own tags are digits; systems add letter tags such as CAT.
class Tag {
 public:
  static constexpr std::size_t kSize = 3;

  constexpr Tag() = default;
  // Implicit, so that `field.tag == "245"` reads as it should.
  constexpr Tag(const char (&text)[kSize + 1]) : chars_{text[0], text[1], text[2]} {}

  static constexpr std::optional<Tag> Parse(std::string_view text) {
    if (text.size() != kSize) return std::nullopt;
    Tag tag;
    for (std::size_t i = 0; i < kSize; ++i) {
      if (text[i] < ' ' || text[i] > '~') return std::nullopt;
      tag.chars_[i] = text[i];
    }
    return tag;
  }

  // Valid while this Tag lives.
  constexpr std::string_view text() const { return {chars_.data(), kSize}; }
  constexpr char operator[](std::size_t i) const { return chars_[i]; }

  // 0 to 999, or -1 for a tag that is not all digits.
  constexpr int number() const {
    int number = 0;
    for (const char c : chars_) {
      if (c < '0' || c > '9') return -1;
      number = number * 10 + (c - '0');
    }
    return number;
  }
  constexpr bool IsControl() const { return chars_[0] == '0' && chars_[1] == '0'; }
  constexpr bool Between(int first, int last) const { return number() >= first && number() <= last; }

  friend constexpr bool operator==(Tag a, Tag b) { return a[0] == b[0] && a[1] == b[1] && a[2] == b[2]; }
  friend constexpr std::strong_ordering operator<=>(Tag a, Tag b) { return a.text() <=> b.text(); }

 private:
  std::array<char, kSize> chars_{' ', ' ', ' '};
};

inline constexpr Tag kLeaderTag = "LDR";

}  // namespace marcsift::marc
