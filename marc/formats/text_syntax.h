#pragma once

#include <optional>
#include <string_view>

#include "marc/formats/lines.h"

// What a line of the `text` format is, whichever way it was typed or printed.
namespace marcsift::marc::text {

inline constexpr std::string_view kBlankSigns = "#_\\^";
inline constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

// What stands between a data field's tag and its first subfield.
struct Head {
  bool has_first_code() const { return subfields.starts_with(delimiter); }

  std::string_view indicators;
  std::string_view delimiter;
  std::string_view subfields;  // Starts with the delimiter, unless the first $a is left out as OCLC does.
};

// None if `after_tag` does not start as a data field does.
std::optional<Head> FindHead(std::string_view after_tag);

// Without indentation and the marks of quoted mail.
std::string_view Unindented(std::string_view line);
// Whether the unindented line is spaced with no-break spaces, as text copied from a web page is.
bool HasNoBreakSpacing(std::string_view line);
// yaz-marcdump prints the leader alone on its line.
bool IsBareLeader(std::string_view line);
// A word of prose must not pass for a tag, so a tag that is all letters is in capitals.
bool IsPossibleTag(std::string_view tag);

// A leader's tag is its label, such as LDR; a bare leader has none.
lines::Line Classify(std::string_view line);

}  // namespace marcsift::marc::text
