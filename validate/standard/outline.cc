#include "validate/standard/outline.h"

#include <algorithm>
#include <functional>
#include <string>

#include "marc/text/strings.h"

namespace marcsift::validate {

OutlineLine OutlineLine::Parse(std::string_view line) {
  OutlineLine parsed;
  const std::size_t indent = line.find_first_not_of(' ');
  parsed.depth = indent / 2;
  line.remove_prefix(indent);
  // The name comes off first, since it may be the fill character.
  parsed.name = line.substr(0, line.find(' '));
  line.remove_prefix(parsed.name.size());
  const std::size_t bar = line.find(" | ");
  parsed.attributes = Slice(line.substr(0, bar), 1);
  if (bar != std::string_view::npos) parsed.label = line.substr(bar + 3);
  return parsed;
}

std::optional<std::string_view> OutlineLine::Attribute(std::string_view key) const {
  for (std::string_view rest = attributes; !rest.empty();) {
    std::string_view word = ConsumeWord(rest);
    if (ConsumePrefix(word, key) && (word.empty() || ConsumePrefix(word, "="))) return word;
  }
  return std::nullopt;
}

Outline Outline::From(std::string_view text, std::string_view name) {
  // Every file starts with a comment, so every line that counts follows a line end.
  const std::string start = "\n" + std::string(name) + " ";
  const auto* found =
      std::search(text.begin(), text.end(), std::boyer_moore_horspool_searcher(start.begin(), start.end()));
  return Outline(text.substr(static_cast<std::size_t>(found - text.begin())));
}

std::optional<OutlineLine> Outline::Next(std::size_t depth) {
  if (!next_ || next_->depth < depth) return std::nullopt;
  const OutlineLine line = *next_;
  Advance();
  return line;
}

void Outline::Advance() {
  next_.reset();
  while (!rest_.empty() && !next_) {
    std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_ = Slice(rest_, line.size() + 1);
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (line.find_first_not_of(' ') != std::string_view::npos && line.front() != '#') {
      next_ = OutlineLine::Parse(line);
    }
  }
}

}  // namespace marcsift::validate
