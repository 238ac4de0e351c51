#pragma once

#include <string>
#include <string_view>
#include <vector>

// On Windows a program is given one line, and no shell expands its wildcards. This needs no call of the
// system, so it is compiled and tested everywhere.
namespace marcsift::cli {

// The arguments after the program's name, by the rules of Microsoft's C library. Those rules would drop
// quotes that the user meant for the question, so it throws Error where the line shows such quotes.
std::vector<std::string> SplitWindowsCommandLine(std::string_view line);

// `*` stands for any characters, and `?` for one. Case does not count.
bool MatchesWildcards(std::string_view name, std::string_view pattern);

}  // namespace marcsift::cli
