#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace marcsift::cli {

std::string ProgramHelp();
std::string CommandHelp(const CommandInfo& info);
// marcsift import DB FILE... [OPTIONS]
std::string Usage(const CommandInfo& info, const std::vector<Option>& options);
// The option's help, with its choices.
std::string Explanation(const Option& option);

}  // namespace marcsift::cli
