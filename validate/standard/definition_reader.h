#pragma once

#include <string_view>

#include "marc/kind.h"
#include "validate/standard/definitions.h"
#include "validate/standard/outline.h"

namespace marcsift::validate {

// The built-in file that defines a format.
std::string_view StandardText(marc::Kind kind);
// The lines that define `tag` in that format, the field's own line first. They are in another format's file
// if this one only refers to it.
Outline StandardOutline(marc::Kind kind, marc::Tag tag);

// Adds the elements of a definitions file to `definitions`, and amends those that are already there. The
// files are part of the program, so a mistake in one is a std::logic_error.
void ReadDefinitions(std::string_view text, Definitions& definitions);

}  // namespace marcsift::validate
