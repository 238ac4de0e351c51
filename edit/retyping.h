#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "marc/formats/reader.h"

// Changing a record by changing its text, in which the leader and each field are a line.
namespace marcsift::edit {

// In NFC. None if a tag cannot be written so.
std::optional<std::string> AsTypedText(const marc::Record& record);

// The record that `text` gives. Lines that are as AsTypedText wrote them keep their fields' bytes. Throws
// Error, naming the line.
marc::Decoded Retyped(const marc::Decoded& original, std::string_view text);

}  // namespace marcsift::edit
