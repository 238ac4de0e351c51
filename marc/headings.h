#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "marc/kind.h"
#include "marc/record.h"

// What tells one record from another, for people.
namespace marcsift::marc {

// The first 001, without surrounding spaces; none if the record has no 001.
std::optional<std::string_view> ControlNumber(const Record& record);

// The title, or the heading of an authority record, or the location of a holdings record.
std::string Title(const Record& record);

// Which indicator, 1 or 2, counts the nonfiling characters of this field; 0 if neither does.
int NonfilingIndicator(Kind kind, Tag tag);
// `value`, the start of `field`'s text, without its nonfiling characters.
std::string FilingForm(Kind kind, const Field& field, std::string_view value);

}  // namespace marcsift::marc
