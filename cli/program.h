#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace marcsift::cli {

// `arguments` are those after the program's name. Reports every failure on standard error.
ExitStatus RunProgram(const std::vector<std::string>& arguments);

}  // namespace marcsift::cli
