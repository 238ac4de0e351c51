#include "cli/console.h"

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <string>

#include "cli/pager.h"
#include "cli/platform.h"
#include "marc/io/output.h"
#include "marc/io/platform.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::cli {
namespace {

std::mutex error_mutex;
std::size_t status_width = 0;

// A failure to write to standard error has nowhere to be reported.
void WriteError(std::string_view text, std::size_t new_status_width) {
  const std::lock_guard lock(error_mutex);
  const std::string line =
      (status_width > 0 ? '\r' + std::string(status_width, ' ') + '\r' : "") + std::string(text);
  static_cast<void>(std::fwrite(line.data(), 1, line.size(), stderr));
  status_width = new_status_width;
}

}  // namespace

GlobalSettings& Settings() {
  static GlobalSettings settings;
  return settings;
}

unsigned Threads() {
  return static_cast<unsigned>(
      std::clamp<std::int64_t>(Settings().threads.value_or(marc::AvailableCores()), 1, 256));
}

ExitStatus Print(std::string_view text) {
  marc::Output output({}, PageWhenLong);
  output.Write(text);
  output.Finish();
  return ExitStatus::kDone;
}

void Complain(std::string_view message, std::string_view prefix) {
  std::string text(prefix);
  for (const std::string_view line : Split(TrimEnd(message, "\n"), '\n'))
    text += marc::Printable(line) + '\n';
  static_cast<void>(std::fflush(stdout));
  WriteError(text, 0);
}

void Note(std::string_view message, std::string_view prefix) {
  if (!Settings().is_quiet) Complain(message, prefix);
}

void ShowStatus(std::string_view text) { WriteError(text, text.size()); }

bool UsesColor() {
  return IsTerminal(stdout) && Environment("NO_COLOR").value_or("").empty() && Environment("TERM") != "dumb";
}

}  // namespace marcsift::cli
