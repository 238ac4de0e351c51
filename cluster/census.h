#pragma once

#include "cluster/state.h"
#include "output/reports/census.h"

namespace marcsift::cluster {

// As output::TakeCensus. Each shard counts its own records.
output::Census CountCatalog(const State& state, const output::CensusOptions& options);

}  // namespace marcsift::cluster
