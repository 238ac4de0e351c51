#include "marc/finding.h"

namespace marcsift::marc {

std::string_view Name(Severity severity) {
  if (severity == Severity::kError) return "error";
  return severity == Severity::kWarning ? "warning" : "notice";
}

std::optional<Severity> ParseSeverity(std::string_view name) {
  for (const Severity severity : kSeverities) {
    if (Name(severity) == name) return severity;
  }
  return std::nullopt;
}

}  // namespace marcsift::marc
