#pragma once

#include <string>

// Scripts that complete commands, options, their choices and file names.
namespace marcsift::cli {

std::string BashCompletion();
std::string ZshCompletion();
std::string FishCompletion();

}  // namespace marcsift::cli
