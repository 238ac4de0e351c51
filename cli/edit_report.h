#pragma once

#include <string>

#include "marcsift/api/edit.h"

namespace marcsift::cli {

// The sampled records before and after. Changed characters are marked by colour, or else by carets below
// them.
std::string EditSamples(const api::EditResult& result, bool has_color);
// What a change did or would do, and how to take it back.
std::string EditSummary(const api::EditResult& result, const api::EditTarget& target, bool is_preview);

}  // namespace marcsift::cli
