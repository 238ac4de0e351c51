#pragma once

#include <cstdint>
#include <string>

#include "cli/command.h"
#include "marcsift/api/export.h"
#include "marcsift/api/query.h"

namespace marcsift::cli {

// What several commands say of their results in the same way.

// "2 fields", for rows of that unit.
std::string CountedRows(std::int64_t rows, api::RowUnit unit);
// Says where the rows went, if that is a file. `rows` may count them.
void NoteWritten(const api::RowTarget& target, const std::string& rows = "rows");
// Says how many records were written, unless all went to standard output.
ExitStatus ShowExport(const api::ExportResult& result);
// The status of a command whose source had this many records that could not be read.
inline ExitStatus StatusAfter(std::int64_t set_aside) {
  return set_aside > 0 ? ExitStatus::kLook : ExitStatus::kDone;
}

}  // namespace marcsift::cli
