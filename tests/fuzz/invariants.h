#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace marcsift::fuzz {

inline std::string_view AsText(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// Aborts with `what` unless `holds`.
void Require(bool holds, std::string_view what);

// Reads `bytes` as a file in the named format, and aborts unless
//   - the pieces are parts of the input, in order and apart;
//   - all values and messages are valid UTF-8;
//   - each record, written in that format, reads back to the same fields.
// Now and then it also reads a long repetition of the input, so that quadratic time shows as a timeout.
void CheckFormat(std::string_view format_name, std::string_view bytes);

}  // namespace marcsift::fuzz
