#include "cli/console.h"

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <string>
#include <utility>

#include "base/error.h"
#include "base/io/output.h"
#include "base/io/store_files.h"
#include "base/io/temporary_file.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "cli/pager.h"
#include "cli/platform.h"

namespace marcsift::cli {
namespace {

std::mutex error_mutex;
std::size_t status_width = 0;

// A failure to write to standard error has nowhere to be reported.
void WriteError(std::string_view text, std::size_t new_status_width) {
  const std::lock_guard lock(error_mutex);
  const std::string line =
      (status_width > 0 ? '\r' + std::string(status_width, ' ') + '\r' : "") + std::string(text);
  static_cast<void>(WriteToStream(stderr, line));
  status_width = new_status_width;
}

}  // namespace

GlobalSettings& Settings() {
  static GlobalSettings settings;
  return settings;
}

Sink StandardOutput() {
  constexpr const char* kName = "standard output";
  const auto fail = [] {
    SignalClosedPipe(stdout);
    FailToWrite(kName);
  };
  const auto write = [fail, is_allowed = false](std::string_view bytes) mutable {
    if (const auto role = std::exchange(is_allowed, true) ? std::nullopt : ReservedAs(stdout))
      throw Error(ErrorKind::kOutput, {kName}, "cannot be written, since it is " + *role);
    PageWhenLong(bytes);
    if (!WriteToStream(stdout, bytes)) fail();
  };
  const auto flush = [fail] {
    if (std::fflush(stdout) != 0) fail();
  };
  const bool has_color = ShowsColor(stdout) && Environment("NO_COLOR").value_or("").empty();
  return {write, flush, TerminalWidth(stdout), has_color};
}

ExitStatus Print(std::string_view text) {
  Output output({}, StandardOutput());
  output.Write(text);
  output.Finish();
  return ExitStatus::kDone;
}

void Complain(std::string_view message, std::string_view prefix) {
  std::string text(prefix);
  for (const std::string_view line : Split(TrimEnd(message, "\n"), '\n')) text += Printable(line) + '\n';
  static_cast<void>(std::fflush(stdout));
  WriteError(text, 0);
}

void Note(std::string_view message, std::string_view prefix) {
  if (!Settings().is_quiet) Complain(message, prefix);
}

void ShowStatus(std::string_view text) { WriteError(text, text.size()); }

}  // namespace marcsift::cli
