#pragma once

#include <span>
#include <string_view>

namespace marcsift::web {

struct PageFile {
  std::string_view name;
  std::string_view content;
};

// The files of web/pages/. The build writes this function.
std::span<const PageFile> PageFiles();

}  // namespace marcsift::web
