#pragma once

#include <optional>
#include <string>
#include <vector>

// A start from the desktop: by a double click, or with files dropped on the program.
namespace marcsift::cli {

// The command that opens the workbench, if the arguments are those of such a start. Unless a store is
// dropped, it is on a catalog.db in the user's own folder `marcsift`, which this makes.
std::optional<std::vector<std::string>> CommandFromDesktop(const std::vector<std::string>& arguments);

}  // namespace marcsift::cli
