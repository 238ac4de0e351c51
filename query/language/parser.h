#pragma once

#include <string_view>

#include "query/language/tree.h"

namespace marcsift::query {

inline constexpr int kMaxNesting = 20;
inline constexpr int kMaxTests = 200;

// Throws Mistake. docs/questions.md describes the language.
Question Parse(std::string_view question);

}  // namespace marcsift::query
