#pragma once

#include <cstdint>

namespace marcsift::store {

// How a field stands to the earlier fields of its record that have its tag. The bits are stored.
using Marks = std::uint8_t;

// One of them has the same indicators and content.
inline constexpr Marks kRepeatMark = 1;
// It names a source other than the first that it or they name.
inline constexpr Marks kOtherSourceMark = 2;

}  // namespace marcsift::store
