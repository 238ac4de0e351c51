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

const std::vector<CommandGroup>& CommandGroups() {
  static const std::vector<CommandGroup> groups = {
      {"Start", {&kServeCommand, &kShellCommand}},
      {"Audit",
       {&kQueryCommand, &kCheckCommand, &kStatsCommand, &kReportCommand, &kCompareCommand, &kDescribeCommand,
        &kSqlCommand}},
      {"Load", {&kImportCommand, &kHarvestCommand}},
      {"Correct", {&kEditCommand, &kFixCommand, &kDedupeCommand}},
      {"Export", {&kExportCommand}},
      {"Keep a store", {&kBatchesCommand, &kDiffCommand, &kUndoCommand, &kCompactCommand, &kVerifyCommand}}};
  return groups;
}

std::vector<const CommandInfo*> Commands() {
  std::vector<const CommandInfo*> all;
  for (const CommandGroup& group : CommandGroups())
    all.insert(all.end(), group.commands.begin(), group.commands.end());
  return all;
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
