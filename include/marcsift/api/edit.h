#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "marcsift/api/changes.h"
#include "marcsift/api/reading.h"
#include "marcsift/api/rows.h"
#include "marcsift/context.h"

namespace marcsift::api {

// Which records are changed, and where the result goes. A store is changed in place, as one batch.
struct EditTarget {
  Source source = {};
  bool dry_run = false;
  std::string name = {};  // Of the batch.
  // Gets a row for each field that is added or removed.
  std::optional<RowTarget> list = {};
  // Where all the records of a MARC file go, as in an ExportRequest; "-" is the context's sink. Without an
  // encoding, a record that came as ISO 2709 keeps its own.
  std::string path = {};
  std::string format = {};
  std::string output_encoding = {};
  std::int64_t samples = 3;  // How many of the records that it changes a dry run gives.
};

struct EditRequest {
  EditTarget target = {};
  ChangeSet changes = {};
};

// One record before and after.
struct EditSample {
  struct Line {
    bool is_added = false;  // Otherwise it is removed.
    std::string text = {};  // It is safe to show on a terminal.
    // The bytes, from each first up to each second, that differ from the line that it stands in place of.
    std::vector<std::pair<std::size_t, std::size_t>> marks = {};
  };
  std::int64_t id = 0;
  std::string control_number = {};
  std::string title = {};
  bool is_deleted = false;
  std::vector<Line> lines = {};
  bool is_added = false;
};

struct FindingCounts {
  std::int64_t errors = 0;
  std::int64_t warnings = 0;
  std::int64_t notices = 0;
};

struct EditResult {
  std::optional<std::int64_t> batch = {};  // None for a dry run, a MARC file, or if nothing changed.
  // The three after `selected` add up to it.
  std::int64_t selected = 0;
  std::int64_t changed = 0;
  std::int64_t deleted = 0;
  std::int64_t unchanged = 0;
  std::int64_t passed_over = 0;  // Rows for which an action lacked a value or a place.
  // The findings that the changed records lose and gain, by today's rules.
  FindingCounts mended = {};
  FindingCounts made = {};
  std::vector<EditSample> samples = {};  // Of a dry run.
  // Records that a note names, since they would have had no fields left, or could not be read or written.
  std::int64_t problems = 0;
  std::optional<std::int64_t> written = {};  // To the new file of a MARC file.
};

EditResult Edit(const EditRequest& request, const Context& context = {});

}  // namespace marcsift::api
