#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "marcsift/context.h"

namespace marcsift::api {

struct UndoRequest {
  std::string store = {};
  std::string batch = {};  // Its number or name.
  bool dry_run = false;
};

struct UndoResult {
  std::int64_t batch = 0;
  std::string name = {};
  std::int64_t removed = 0;   // Records that the batch had added.
  std::int64_t restored = 0;  // Records that it had replaced or deleted.
  // Records that stay, by the later batch that delivered them too and now has them.
  std::map<std::int64_t, std::int64_t> passed_on = {};
};

// Takes a batch back. It fails, naming them, if later batches changed the same records.
UndoResult Undo(const UndoRequest& request, const Context& context = {});

}  // namespace marcsift::api
