#include "cli/answer.h"

#include <fmt/format.h>

#include "base/io/file_source.h"
#include "base/io/platform.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "cli/console.h"

namespace marcsift::cli {

std::string CountedRows(std::int64_t rows, api::RowUnit unit) {
  constexpr std::string_view kNouns[] = {"record", "field", "row"};
  return Counted(rows, kNouns[static_cast<std::size_t>(unit)]);
}

void NoteWritten(const api::RowTarget& target, const std::string& rows) {
  if (!target.path.empty() && target.path != kStandardStream && !NamesOpenFile(target.path))
    Note(fmt::format("{} written to {}", rows, target.path), "");
}

ExitStatus ShowExport(const api::ExportResult& result) {
  for (const api::ExportPart& part : result.parts)
    Note(fmt::format("{}: {} with {}", part.path, Counted(part.records, "record"),
                     part.value ? Quoted(*part.value) : "no value"),
         "");
  if (!result.parts.empty()) {
    Note(fmt::format("{} written to {}{}", Counted(result.written, "record"),
                     Counted(std::ssize(result.parts), "file"),
                     result.left_out > 0 ? fmt::format("; {} left out", WithCommas(result.left_out)) : ""),
         "");
  } else if (!result.files.empty() || result.left_out > 0) {
    std::string where = result.files.empty() ? "" : " to " + result.files.front();
    if (result.files.size() > 1) where += " … " + result.files.back();
    Note(fmt::format("{} written{}{}", Counted(result.written, "record"), where,
                     result.left_out > 0 ? fmt::format("; {} left out", WithCommas(result.left_out)) : ""),
         "");
  }
  return StatusAfter(result.left_out + result.set_aside + result.would_be_empty);
}

}  // namespace marcsift::cli
