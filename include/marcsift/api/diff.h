#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "marcsift/api/edit.h"
#include "marcsift/api/rows.h"
#include "marcsift/context.h"

namespace marcsift::api {

struct DiffRequest {
  std::string store = {};
  std::string batch = {};  // Its number or name.
  // Gets a row for each field that was added or removed. A table shows each record, and then the counts.
  RowTarget rows = {};
  bool by_tag = false;  // Only the counts for each tag are wanted.
};

struct DiffResult {
  std::int64_t records = 0;  // That differ.
};

// Shows what a batch changed. It fails for one that was undone, or whose history was dropped.
DiffResult Diff(const DiffRequest& request, const Context& context = {});

struct DiffPageRequest {
  std::string store = {};
  std::string batch = {};
  std::int64_t offset = 0;
  std::int64_t limit = 20;
};

struct DiffPageResult {
  std::vector<EditSample> records = {};
  std::int64_t total = 0;
};

// The same for some of the batch's records, with the characters marked that differ.
DiffPageResult DiffPage(const DiffPageRequest& request, const Context& context = {});

}  // namespace marcsift::api
