#pragma once

#include <string>
#include <string_view>

// Names as the system takes and gives them.
namespace marcsift {

std::wstring ToWide(std::string_view text);
std::string FromWide(std::wstring_view text);

}  // namespace marcsift
