#pragma once

#include <string>

#include "import/load_summary.h"

namespace marcsift::cli {

// What a load did, for people.
std::string SummaryText(const import::LoadSummary& summary);
// The same as one JSON object.
std::string SummaryJson(const import::LoadSummary& summary);

// The commands that tell more of a load that was made into the store at this path.
std::string NextSteps(const import::LoadSummary& summary, const std::string& store);

}  // namespace marcsift::cli
