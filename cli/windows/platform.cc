#include "cli/platform.h"

#include <fcntl.h>
#include <io.h>
#include <windows.h>
// These need windows.h.
#include <shellapi.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <csignal>
#include <cstdlib>

#include "base/io/platform.h"
#include "base/io/windows/wide_names.h"
#include "cli/relay.h"
#include "cli/windows_command_line.h"

namespace marcsift::cli {
namespace {

// Windows has no such signal.
constexpr int kClosedPipe = 13;

std::atomic<SignalHandler> on_interrupt = nullptr;
std::atomic<SignalHandler> on_ending = nullptr;

// What is known of standard output or error.
struct Stream {
  bool is_console = false;
  std::string unfinished;  // The start of a character, whose rest the next write brings.
};

Stream& StateOf(std::FILE* stream) {
  static Stream output{IsTerminal(stdout)};
  static Stream error{IsTerminal(stderr)};
  return stream == stdout ? output : error;
}

HANDLE HandleOfStream(std::FILE* stream) {
  return reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));  // NOLINT(performance-no-int-to-ptr)
}

// How many of the last bytes start a character that is not complete.
std::size_t UnfinishedSize(std::string_view text) {
  for (std::size_t size = 1; size < 4 && size <= text.size(); ++size) {
    const auto length =
        static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(text[text.size() - size])));
    if (length != 1) return length > size ? size : 0;
  }
  return 0;
}

BOOL WINAPI OnConsoleEvent(DWORD event) {
  const bool is_key = event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
  const SignalHandler handler = is_key ? on_interrupt : on_ending;
  if (handler == nullptr) return FALSE;
  handler(is_key ? SIGINT : SIGTERM);
  // When its window is closed, the program ends as soon as this returns, or after a few seconds.
  if (!is_key) Sleep(INFINITE);
  return TRUE;
}

std::optional<SMALL_RECT> WindowOf(std::FILE* stream) {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(HandleOfStream(stream), &screen) == 0) return std::nullopt;
  return screen.srWindow;
}

}  // namespace

void PrepareStreams() {
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  // Its buffer would hold a note back until the program ends.
  static_cast<void>(std::setvbuf(stderr, nullptr, _IONBF, 0));
  if (DWORD mode = 0; GetConsoleMode(HandleOfStream(stdout), &mode) != 0)
    SetConsoleMode(HandleOfStream(stdout), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

// A console takes UTF-16 whatever its code page is.
bool WriteToStream(std::FILE* stream, std::string_view bytes) {
  constexpr std::size_t kMostBytesAtOnce = 8192;  // Older consoles refuse long writes.
  Stream& state = StateOf(stream);
  if (!state.is_console)
    return bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
  for (std::size_t start = 0; start < bytes.size(); start += kMostBytesAtOnce) {
    state.unfinished += bytes.substr(start, kMostBytesAtOnce);
    const std::size_t whole = state.unfinished.size() - UnfinishedSize(state.unfinished);
    const std::wstring text = ToWide(std::string_view(state.unfinished).substr(0, whole));
    state.unfinished.erase(0, whole);
    DWORD written = 0;
    if (WriteConsoleW(HandleOfStream(stream), text.data(), static_cast<DWORD>(text.size()), &written,
                      nullptr) == 0)
      return false;
  }
  return true;
}

std::vector<std::string> ProgramArguments(std::span<char*> /*given*/) {
  return SplitWindowsCommandLine(FromWide(GetCommandLineW()));
}

std::vector<std::string> FilesMeantBy(const std::string& word) {
  const std::size_t name_start = word.find_last_of("\\/:") + 1;
  std::vector<std::string> files;
  WIN32_FIND_DATAW found{};
  HANDLE search = word.find_first_of("*?", name_start) == std::string::npos
                      ? INVALID_HANDLE_VALUE
                      : FindFirstFileW(ToWide(UsablePath(word)).c_str(), &found);
  for (bool has_more = search != INVALID_HANDLE_VALUE; has_more;
       has_more = FindNextFileW(search, &found) != 0) {
    // The system also matches short names, by which *.mrc would find a.mrc8.
    const std::string name = FromWide(static_cast<const wchar_t*>(found.cFileName));
    if (MatchesWildcards(name, word.substr(name_start)) && !name.starts_with('.') &&
        (found.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) == 0)
      files.push_back(word.substr(0, name_start) + name);
  }
  if (search != INVALID_HANDLE_VALUE) FindClose(search);
  std::ranges::sort(files);
  return files.empty() ? std::vector{word} : files;
}

bool HasOwnWindow() {
  std::array<DWORD, 2> processes{};
  return IsTerminal(stdin) && IsTerminal(stdout) &&
         GetConsoleProcessList(processes.data(), processes.size()) == 1;
}

std::string HomeFolder() {
  const wchar_t* home = _wgetenv(L"USERPROFILE");
  return home != nullptr ? FromWide(home) : "";
}

// To the C library, NUL is a terminal too.
bool IsTerminal(std::FILE* stream) {
  DWORD mode = 0;
  return GetConsoleMode(HandleOfStream(stream), &mode) != 0;
}

bool ShowsColor(std::FILE* stream) {
  DWORD mode = 0;
  return GetConsoleMode(HandleOfStream(stream), &mode) != 0 &&
         (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::optional<std::size_t> TerminalWidth(std::FILE* stream) {
  const std::optional<SMALL_RECT> window = WindowOf(stream);
  return window ? std::optional<std::size_t>(window->Right - window->Left + 1) : std::nullopt;
}

std::optional<std::size_t> TerminalHeight(std::FILE* stream) {
  const std::optional<SMALL_RECT> window = WindowOf(stream);
  return window ? std::optional<std::size_t>(window->Bottom - window->Top + 1) : std::nullopt;
}

void HandleInterrupt(SignalHandler handler) { on_interrupt = handler; }

void HandleEndingSignals(SignalHandler handler) {
  on_interrupt = handler;
  on_ending = handler;
  SetConsoleCtrlHandler(OnConsoleEvent, TRUE);
}

bool IsClosedPipe(int signal) { return signal == kClosedPipe; }

void SignalClosedPipe(std::FILE* stream) {
  const SignalHandler handler = on_ending;
  if (handler != nullptr && GetFileType(HandleOfStream(stream)) == FILE_TYPE_PIPE) handler(kClosedPipe);
}

void EndBySignal(int /*signal*/) { TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT); }

bool OpenInBrowser(const std::string& address) {
  constexpr std::intptr_t kLastFailure = 32;
  return reinterpret_cast<std::intptr_t>(ShellExecuteW(nullptr, L"open", ToWide(address).c_str(), nullptr,
                                                       nullptr, SW_SHOWNORMAL)) > kLastFailure;
}

// A console scrolls back by itself, so there is neither a pager nor a relay for one.
bool CanRun(std::string_view /*command*/) { return false; }
bool StartPager(const std::string& /*command*/) { return false; }
void AwaitPager() {}
void StartRelay() {}
bool FinishRelay() { return true; }

}  // namespace marcsift::cli
