#pragma once

#include "output/reports/census.h"

namespace marcsift::output {

// Has the server that holds a catalog do the counting.
class RemoteCensus {
 public:
  virtual Census TakeCensus(const CensusOptions& options) const = 0;

 protected:
  ~RemoteCensus() = default;
};

}  // namespace marcsift::output
