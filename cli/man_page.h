#pragma once

#include <string>

namespace marcsift::cli {

// marcsift(1), in roff.
std::string ManPage();

}  // namespace marcsift::cli
