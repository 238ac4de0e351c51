#pragma once

#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What the program needs of terminals, signals and other programs, beyond standard C++.
namespace marcsift::cli {

// Makes the standard streams binary, and a console ready for color.
void PrepareStreams();
// Writes UTF-8 to standard output or error, for one thread at a time. Returns whether all was written.
bool WriteToStream(std::FILE* stream, std::string_view bytes);
// Those after the program's name, in UTF-8. Throws Error if a shell has left its own quotes in them.
std::vector<std::string> ProgramArguments(std::span<char*> given);
// Expands wildcards where no shell has. A word that matches nothing stays.
std::vector<std::string> FilesMeantBy(const std::string& word);
// Whether the program was given a console that closes when it ends.
bool HasOwnWindow();

// Empty if there is none.
std::string HomeFolder();
// None if the variable is not set.
inline std::optional<std::string_view> Environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::optional<std::string_view>(value) : std::nullopt;
}

bool IsTerminal(std::FILE* stream);
bool ShowsColor(std::FILE* stream);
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
// After a failed write: gives that signal where the system has none, if the stream is a pipe.
void SignalClosedPipe(std::FILE* stream);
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
