#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "marc/io/output.h"
#include "query/audit.h"
#include "query/engine.h"
#include "query/reports/scope.h"

namespace marcsift::query {

struct ReportOptions {
  std::string title;
  std::string about;  // A line below the title.
  Scope scope;
  // Each is counted within the scope.
  std::vector<std::pair<NamedQuestion, ResolvedQuestion>> audit;
  // The command line that writes the records of a question to a file.
  std::function<std::string(const std::string& question, const std::string& file)> export_command;
};

// Writes one HTML page that needs no other file. Returns how many records it is about.
std::int64_t WriteReport(Engine& engine, const ReportOptions& options, marc::Output& output);

}  // namespace marcsift::query
