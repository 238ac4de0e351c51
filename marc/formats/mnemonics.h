#pragma once

#include <string>
#include <string_view>

#include "marc/text/marc8.h"

// Characters written in braces, as in MarcEdit's {dollar}, {acute}e and {1B}.
namespace marcsift::marc {

// Expands every mnemonic of MARCMaker's list, in UTF-8 `text`. Braces around anything else stay.
std::string ExpandMnemonics(std::string_view text, References references);

// The line formats without mnemonics of their own use just a few, for what a line could not hold otherwise.
// docs/formats.md lists them.
std::string ExpandEscapes(std::string_view text);
// Removes the first character or escape, and returns it as a character. Empty at the end of `text`. Each of
// `blank_signs` reads as a blank, unless it was escaped.
std::string ConsumeEscapable(std::string_view& text, std::string_view blank_signs = {});

// Appends `text` with an escape for each control character, each of `special`, and each brace that would
// otherwise be read as the start of one.
void AppendWithEscapes(std::string& out, std::string_view text, std::u32string_view special);
void AppendEscape(std::string& out, char32_t character);

}  // namespace marcsift::marc
