#include "base/io/file_source.h"

#include <cerrno>
#include <system_error>

#include "base/error.h"
#include "base/io/input_buffer.h"
#include "base/io/platform.h"
#include "base/io/store_files.h"
#include "base/io/wide_text.h"
#include "base/text/code_page.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"

namespace marcsift {
namespace {

[[noreturn]] void ThrowSystemCause() {
  throw BadInput(errno == ENOENT ? "no such file"
                                 : "cannot be read: " + std::generic_category().message(errno));
}

}  // namespace

std::optional<std::string> InputReservedAs(const std::string& path) {
  return path == kStandardStream ? ReservedAs(stdin) : ReservedAs(path);
}

FileSource::FileSource(const std::string& path, std::atomic<std::uint64_t>* bytes_read)
    : bytes_read_(bytes_read) {
  if (const auto role = InputReservedAs(path)) throw BadInput("cannot be read, since it is " + *role);
  file_ = path == kStandardStream ? stdin : OpenFile(path, "rb");
  if (file_ != nullptr) return;
  const int cause = errno;
  if (IsHeldByAnother(path)) throw BadInput("cannot be read, since " + std::string(kHeldByAnother));
  errno = cause;
  ThrowSystemCause();
}

FileSource::~FileSource() {
  if (file_ != stdin) CloseSparingLocks()(file_);
}

std::size_t FileSource::Read(std::span<char> buffer) {
  const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file_);
  if (std::ferror(file_) != 0) ThrowSystemCause();
  if (bytes_read_ != nullptr) *bytes_read_ += count;
  return count;
}

std::string ReadTextFile(const std::string& path) { return DecodeTextFile(ReadWholeFile(path)); }

std::string ReadWholeFile(const std::string& path) {
  std::string bytes;
  try {
    FileSource file(path);
    InputBuffer input(file);
    while (!input.Peek().empty()) bytes += input.Consume(input.buffered());
  } catch (const BadInput& cause) {
    throw Error(ErrorKind::kInput, {path}, cause.what());
  }
  return bytes;
}

std::string DecodeTextFile(std::string bytes) {
  if (const auto wide = WideEncodingOf(bytes)) {
    bytes = CodePage(std::string(*wide)).Decode(bytes);
  } else if (!IsValidUtf8(bytes)) {
    bytes = CodePage("windows-1252").Decode(bytes);
  }
  if (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  return bytes;
}

}  // namespace marcsift
