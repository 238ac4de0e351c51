#pragma once

#include <string>
#include <string_view>

namespace marcsift::marc {

// 24 plain characters for a leader that is short, long or has other characters. Lost blanks go back where
// the constants "22" and "4500" show that they stood.
std::string RepairLeader(std::string_view leader);

}  // namespace marcsift::marc
