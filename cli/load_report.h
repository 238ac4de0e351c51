#pragma once

#include <string>

#include "marcsift/api/import.h"

namespace marcsift::cli {

// What a load did, for people.
std::string SummaryText(const api::ImportResult& summary);

// The commands that tell more of a load that was made into the store at this path.
std::string NextSteps(const api::ImportResult& summary, const std::string& store);

}  // namespace marcsift::cli
