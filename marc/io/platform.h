#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>

// The few things that standard C++ cannot do. A port to another system changes platform.cc alone.
namespace marcsift::marc {

// Waits until a file or folder is on the disk. On failure, errno has the cause.
bool SyncToDisk(const std::string& path);
// Where the system can, starts what SyncToDisk would wait for.
void StartSyncToDisk(const std::string& path);
// Removes a file, if it is there, by a call that is safe in a signal handler.
void RemoveFileInSignal(const char* path);

std::int64_t ProcessId();
bool IsRunning(std::int64_t process);

// Unlike std::signal, makes a read that is waiting for input fail instead of waiting on.
void HandleSignal(int signal, void (*handler)(int));

bool IsTerminal(std::FILE* stream);
// None if `stream` is not a terminal.
std::optional<std::size_t> TerminalWidth(std::FILE* stream);
// Asks the allocator to keep freed memory for reuse. A load frees and takes megabytes with every chunk.
void KeepFreedMemory();
// The cores that this process may use.
unsigned AvailableCores();

}  // namespace marcsift::marc
