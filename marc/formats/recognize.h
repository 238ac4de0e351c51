#pragma once

#include <string>
#include <string_view>

#include "marc/formats/formats.h"

// What the first part of a file says about the whole. It is in UTF-8 or any ASCII-based encoding.
namespace marcsift::marc {

// Null if it is in none of the formats.
const Format* RecognizeFormat(std::string_view start);

// The code page that an XML declaration names; empty if there is none that can be true and is known.
std::string DeclaredCodePage(std::string_view start);

}  // namespace marcsift::marc
