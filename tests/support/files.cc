#include "tests/support/files.h"

#include <fstream>
#include <random>
#include <sstream>

#include "base/text/strings.h"

namespace marcsift::test {

namespace fs = std::filesystem;

std::string SourcePath(std::string_view relative) {
  return (fs::path(MARCSIFT_SOURCE_DIR) / relative).generic_string();
}

std::string SharedPath(std::string_view relative) {
  return (fs::path(MARCSIFT_SOURCE_DIR).parent_path() / "shared" / relative).generic_string();
}

std::string ReadFile(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot open " + path);
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

std::vector<Lines> SharedTable(std::string_view relative) {
  const std::string text = ReadFile(SharedPath(relative));
  std::string_view rest = text;
  std::vector<Lines> rows;
  for (ConsumeLine(rest); !rest.empty();) {
    const std::vector<std::string_view> cells = Split(ConsumeLine(rest), '\t');
    rows.emplace_back(cells.begin(), cells.end());
  }
  EXPECT_GE(rows.size(), 10U) << relative;
  return rows;
}

ScratchFolder::ScratchFolder()
    : path_(fs::temp_directory_path() / ("marcsift-test-" + std::to_string(std::random_device()()))) {
  fs::create_directories(path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string ScratchFolder::Path(std::string_view name) const { return (path_ / name).generic_string(); }

std::string ScratchFolder::Write(std::string_view name, std::string_view content) const {
  fs::create_directories((path_ / name).parent_path());
  std::ofstream(Path(name), std::ios::binary) << content;
  return Path(name);
}

}  // namespace marcsift::test
