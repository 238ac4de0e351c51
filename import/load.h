#pragma once

#include <memory>
#include <string>

#include "import/load_options.h"
#include "import/load_summary.h"
#include "import/preparer.h"
#include "store/store.h"

namespace marcsift::import {

// Whether a load would make a new store at `path`: nothing is there, or an empty file.
bool IsVacant(const std::string& path);

// Loads the files into the store at `path` as one batch, creating the store if there is none. It happens
// whole or not at all. Throws Error or SQLite::Exception.
LoadSummary Import(const std::string& path, const LoadOptions& options);

struct TemporaryLoad {
  std::unique_ptr<store::Store> store;
  LoadSummary summary;
};

// Loads the files into a store that lasts as long as the result, and holds only what `needs` asks for.
TemporaryLoad LoadTemporarily(const LoadOptions& options, Needs needs);

}  // namespace marcsift::import
