#pragma once

#include <string>

#include "import/load_summary.h"

namespace marcsift::cli {

// What a load did, for people. `store` is the path, for the commands that it suggests.
std::string SummaryText(const import::LoadSummary& summary, const std::string& store);
// The same as one JSON object.
std::string SummaryJson(const import::LoadSummary& summary);

}  // namespace marcsift::cli
