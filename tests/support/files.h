#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "tests/support/text.h"

namespace marcsift::test {

std::string SourcePath(std::string_view relative);
// A file of the real records and reference data that lie beside the checkout, in ../shared.
std::string SharedPath(std::string_view relative = {});

// Tests that read ../shared start with this, and are in suites whose names start with Shared.
#define REQUIRE_SHARED() \
  if (!std::filesystem::exists(::marcsift::test::SharedPath())) GTEST_SKIP() << "../shared is absent"

std::string ReadFile(const std::string& path);
// The rows of a TSV in ../shared, without its header. Ten rows or fewer fail the test.
std::vector<Lines> SharedTable(std::string_view relative);

// A new folder that is removed with all its content.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string Path(std::string_view name = {}) const;
  // Returns the file's path.
  std::string Write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace marcsift::test
