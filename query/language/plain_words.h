#pragma once

#include <string>

#include "query/language/tree.h"

namespace marcsift::query {

// How the question was read, as an indented outline in which every scope and every `not` shows.
std::string InPlainWords(const Question& question);

}  // namespace marcsift::query
