#pragma once

#include <cstddef>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

// What the program needs of terminals, signals and other programs, beyond standard C++.
namespace marcsift::cli {

// None if the variable is not set.
std::optional<std::string_view> Environment(const char* name);

bool IsTerminal(std::FILE* stream);
// None if `stream` is not a terminal.
std::optional<std::size_t> TerminalWidth(std::FILE* stream);
std::optional<std::size_t> TerminalHeight(std::FILE* stream);

// Unlike with std::signal, a read that is waiting for input then fails instead of waiting on.
using SignalHandler = void (*)(int signal);
// Ctrl-C.
void HandleInterrupt(SignalHandler handler);
// That, a request to terminate, a lost terminal and a closed pipe.
void HandleEndingSignals(SignalHandler handler);
bool IsClosedPipe(int signal);
// Ends the program as the signal would have, had it no handler.
void EndBySignal(int signal);

// Whether the system's shell would find a program to run in `command`. True if that cannot be told.
bool CanRun(std::string_view command);
// Asks the desktop to show the address, and does not wait. Returns whether it could ask.
bool OpenInBrowser(const std::string& address);
// Starts a pager, and sends it standard output from now on, and standard error if that is a terminal.
// Returns whether it started.
bool StartPager(const std::string& command);
// Waits until the user has left it. Safe in a signal handler.
void AwaitPager();

}  // namespace marcsift::cli
