#include "cli/command.h"

#include "base/overloaded.h"
#include "cli/console.h"

namespace marcsift::cli {

bool Option::IsSet() const {
  return std::visit(Overloaded{[](const bool* const flag) { return *flag; },
                               [](std::optional<std::int64_t>* number) { return number->has_value(); },
                               [](std::string* text) { return !text->empty(); },
                               [](std::vector<std::string>* list) { return !list->empty(); }},
                    target);
}

std::span<const CommandInfo* const> Commands() {
  static constexpr const CommandInfo* kCommands[] = {
      &kImportCommand, &kHarvestCommand,  &kQueryCommand,  &kExportCommand,  &kCheckCommand,
      &kEditCommand,   &kFixCommand,      &kDedupeCommand, &kCompareCommand, &kStatsCommand,
      &kReportCommand, &kBatchesCommand,  &kDiffCommand,   &kUndoCommand,    &kCompactCommand,
      &kVerifyCommand, &kDescribeCommand, &kSqlCommand,    &kShellCommand,   &kServeCommand};
  return kCommands;
}

std::vector<Option> AllOptions(Command& command) {
  return command.Options() +
         std::vector<Option>{
             {"--threads", &Settings().threads, "N", "Use this many threads (default: the cores present)"},
             {"-q,--quiet", &Settings().is_quiet, "", "Leave out progress, notes and closing counts"}};
}

std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace marcsift::cli
