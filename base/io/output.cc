#include "base/io/output.h"

#include <utility>

#include "base/error.h"
#include "base/io/file_source.h"
#include "base/io/platform.h"
#include "base/io/store_files.h"
#include "base/io/temporary_file.h"

namespace marcsift {

namespace fs = std::filesystem;

Output::Output(const std::string& path, const Sink& sink) : path_(path) {
  if (path.empty() || path == kStandardStream) {
    if (!sink.write)
      throw BadRequest("the result has nowhere to go", {"name a file, or give the context a sink"});
    sink_ = sink;
    return;
  }
  if (const auto role = ReservedAs(path))
    throw Error(ErrorKind::kOutput, {path}, "cannot be written, since it is " + *role);
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  // A device or a pipe, such as /dev/stdout, cannot be replaced by another file.
  const bool is_stream = (kIsWindows && NamesOpenFile(path)) ||
                         (fs::exists(status) && (!fs::is_regular_file(status) || NamesOpenFile(path)));
  if (!is_stream && IsHeldByAnother(path)) FailToWrite(path);
  if (!is_stream) temporary_ = std::make_unique<TemporaryFile>(path);
  file_ = is_stream ? OpenFile(path, "ab") : OpenFile(temporary_->path(), "wb");
  if (file_ == nullptr) FailToWrite(path_);
}

Output::~Output() {
  if (file_ != nullptr) static_cast<void>(std::fclose(file_));
}

void Output::Write(std::string_view bytes) {
  if (sink_.write) return sink_.write(bytes);
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) FailToWrite(path_);
}

void Output::Flush() {
  if (sink_.flush) sink_.flush();
  if (file_ != nullptr && std::fflush(file_) != 0) FailToWrite(path_);
}

void Output::Close() {
  Flush();
  if (file_ != nullptr && std::fclose(std::exchange(file_, nullptr)) != 0) FailToWrite(path_);
}

void Output::Reopen() {
  if (sink_.write || file_ != nullptr) return;
  file_ = OpenFile((temporary_ ? temporary_->path() : path_), "ab");
  if (file_ == nullptr) FailToWrite(path_);
}

void Output::Finish() {
  Close();
  if (temporary_) temporary_->Replace();
}

}  // namespace marcsift
