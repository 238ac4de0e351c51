#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

// The notation of the files in validate/data, which its README.md describes.
namespace marcsift::validate {

// `NAME ATTRIBUTE... | LABEL`, indented by two spaces for each level. All views point into the file.
struct OutlineLine {
  std::size_t depth = 0;
  std::string_view name;
  std::string_view attributes;
  std::string_view label;

  static OutlineLine Parse(std::string_view line);
  // The value of `key=value`, or empty text for a bare `key`.
  std::optional<std::string_view> Attribute(std::string_view key) const;
};

// Walks the lines of a file, without its blank lines and comments.
class Outline {
 public:
  explicit Outline(std::string_view text) : rest_(text) { Advance(); }
  // Starts at the first unindented line called `name`; if there is none, the outline is empty. Such lines
  // must be in order, since the text is bisected instead of parsed.
  static Outline From(std::string_view text, std::string_view name);

  // Takes the next line if it is indented at least to `depth`.
  std::optional<OutlineLine> Next(std::size_t depth);

 private:
  void Advance();

  std::string_view rest_;
  std::optional<OutlineLine> next_;
};

}  // namespace marcsift::validate
