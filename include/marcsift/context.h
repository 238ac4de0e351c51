#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

// How an operation meets its caller. Later releases may add members at the end of a struct.
namespace marcsift {

// Takes a result that is not written to a file. Its functions may throw, which ends the operation.
struct Sink {
  std::function<void(std::string_view)> write = {};
  std::function<void()> flush = {};
  // Set it if a person reads the result on a terminal of this many columns.
  std::optional<std::size_t> terminal_width = {};
  bool has_color = false;
};

enum class NoteKind : std::uint8_t {
  kRemark,   // Something that the result alone would hide.
  kProblem,  // A record was set aside or left out, or a part of the work failed.
};

// How far the reading of MARC files has come.
struct Progress {
  std::int64_t records = 0;
  std::uint64_t bytes = 0;
  std::uint64_t total_bytes = 0;  // 0 if it is not known.
  bool has_ended = false;         // The last report, after a failure too.
};

enum class FileUse : std::uint8_t { kRead, kWrite };

// Every member may be left as it is. Callbacks may run on any thread, but never two at once.
struct Context {
  // 0 stands for the cores that are present. With 1, callbacks run on the caller's thread.
  unsigned threads = 0;
  // Set the flag, from any thread or a signal handler, to make the operation fail soon with nothing changed.
  const std::atomic<bool>* cancelled = nullptr;
  // How long to wait for others that are using the store.
  std::int64_t wait_seconds = 15;
  std::function<void(const Progress&)> on_progress = {};
  std::function<void(NoteKind, const std::string&)> on_note = {};
  Sink sink = {};
  // Asked of each path that a request or a question names, before it is opened; a folder stands for all in
  // it, and "-" for standard input. Without it, every file may be used.
  std::function<bool(const std::string& path, FileUse)> may_use = {};
  // A state that api::Status gave. A change then fails unless the store is still in it when its turn comes.
  std::optional<std::string> required_state = {};
};

}  // namespace marcsift
