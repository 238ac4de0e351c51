#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/command.h"

namespace marcsift::cli {

// `given` is what `main` has. Reports every failure on standard error.
ExitStatus RunProgram(std::span<char*> given);

}  // namespace marcsift::cli
