#pragma once

#include <string>

#include "marc/error.h"
#include "store/store.h"

namespace marcsift::api {

// Runs `work`, and turns a failure of SQLite into a message about the store at `path`.
template <typename Work>
auto Explained(const std::string& path, Work work) {
  try {
    return work();
  } catch (const SQLite::Exception& failure) {
    throw Error(store::ExplainFailure(path, failure));
  }
}

}  // namespace marcsift::api
