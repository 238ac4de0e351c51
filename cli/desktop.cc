#include "cli/desktop.h"

#include <algorithm>
#include <filesystem>

#include "base/io/platform.h"
#include "base/io/store_files.h"
#include "cli/console.h"
#include "cli/platform.h"

namespace marcsift::cli {

std::optional<std::vector<std::string>> CommandFromDesktop(const std::vector<std::string>& arguments) {
  namespace fs = std::filesystem;
  // The desktop gives whole paths, which no command's name is.
  const auto is_dropped = [](const std::string& word) {
    std::error_code error;
    return word.find_first_of("\\/") != std::string::npos && fs::is_regular_file(UsablePath(word), error);
  };
  if (!kIsWindows || !(arguments.empty() ? HasOwnWindow() : std::ranges::all_of(arguments, is_dropped)))
    return std::nullopt;
  std::vector<std::string> command = arguments;
  std::stable_partition(command.begin(), command.end(), StartsAsDatabase);
  if (command.empty() || !StartsAsDatabase(command.front())) {
    // Documents is often synchronized, which a store must not be.
    const fs::path folder = fs::path(HomeFolder()) / "marcsift";
    fs::create_directories(folder);
    command.insert(command.begin(), (folder / "catalog.db").string());
  }
  Note("The store is " + command.front(), "");
  command.insert(command.begin(), "serve");
  return command;
}

}  // namespace marcsift::cli
