#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "store/history.h"

namespace marcsift::batch {

// Each of these is one transaction on the store at `path`. A batch is named by its number or its name. A
// refusal comes before the store is opened for writing, and so leaves its file untouched.

struct UndoneBatch {
  store::Batch batch;
  store::Undone records;
};
UndoneBatch Undo(const std::string& path, const std::string& batch, const store::Patience& patience);
// What that would give. It only reads.
UndoneBatch ForeseeUndo(const std::string& path, const std::string& batch, const store::Patience& patience);

struct Compacted {
  std::int64_t dropped_versions = 0;
  std::uintmax_t bytes_before = 0;
  std::uintmax_t bytes_after = 0;
  // Why the file could not be rewritten, after the history was dropped.
  std::optional<std::string> failure;
};
// Drops the history up to the batch `through`, if one is named, and rewrites the file without its unused
// space.
Compacted Compact(const std::string& path, const std::string& through, const store::Patience& patience);

}  // namespace marcsift::batch
