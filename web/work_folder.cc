#include "web/work_folder.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/io/output.h"
#include "base/io/platform.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "web/gate.h"
#include "web/refusal.h"

namespace marcsift::web {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFolderPrefix = "marcsift-workbench-";

void RemoveAbandonedFolders(const fs::path& parent) {
  std::error_code error;
  for (fs::directory_iterator entry(parent, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    const std::optional<std::int64_t> process =
        name.starts_with(kFolderPrefix) ? ParseDigits(LeadingDigits(Slice(name, kFolderPrefix.size())))
                                        : std::nullopt;
    if (std::error_code ignored; process && !IsRunning(*process)) fs::remove_all(entry->path(), ignored);
  }
}

void RequireBareName(const std::string& name) {
  constexpr std::size_t kLongestName = 200;
  const bool has_bad_character = Printable(name) != name || name.find_first_of("/\\:") != std::string::npos;
  if (name.empty() || name.size() > kLongestName || has_bad_character || name == "-" || name.ends_with('.'))
    throw BadRequest(Quoted(name) + " cannot be the name of an upload",
                     {"use up to 200 bytes, without / \\ : or a closing point"});
}

}  // namespace

ResultFile::~ResultFile() {
  std::error_code ignored;
  fs::remove(path_, ignored);
}

WorkFolder::WorkFolder() : former_folder_(fs::current_path()) {
  const fs::path parent = fs::absolute(fs::temp_directory_path());
  RemoveAbandonedFolders(parent);
  root_ = parent / fmt::format("{}{}-{}", kFolderPrefix, ProcessId(), NewSecret());
  fs::create_directory(root_);
  fs::permissions(root_, fs::perms::owner_all);
  fs::create_directory(root_ / "uploads");
  fs::current_path(root_ / "uploads");
}

WorkFolder::~WorkFolder() {
  std::error_code ignored;
  fs::current_path(former_folder_, ignored);
  fs::remove_all(root_, ignored);
}

void WorkFolder::Receive(const std::string& name, const HttpRequest& request) {
  RequireBareName(name);
  if (!request.content_length) throw Refusal(HttpStatus::kLengthRequired, "an upload needs a Content-Length");
  const std::uint64_t size = *request.content_length;
  if (size > kLargestUpload)
    throw Refusal(HttpStatus::kTooLarge, "an upload may have up to 64 GiB",
                  {"load this file with `marcsift import`"});
  if (size > fs::space(root_).available)
    throw Refusal(HttpStatus::kTooLarge, fmt::format("the temporary folder has no room for {}", Quoted(name)),
                  {"start the workbench with TMPDIR on a larger disk"});
  const std::shared_ptr<ResultFile> arriving = NewResult();
  Output output(arriving->path());
  std::vector<char> block(std::size_t{256} << 10U);
  while (const std::size_t count = request.read(block)) output.Write({block.data(), count});
  output.Finish();

  const std::lock_guard lock(mutex_);
  std::unique_lock replacing(replacing_, std::defer_lock);
  if (uploads_.contains(name) || fs::exists(root_ / "uploads" / name)) {
    if (!replacing.try_lock())
      throw Error(ErrorKind::kBusy, {name}, "a change may be reading the upload of this name",
                  {"try again when it has finished"});
    ++replacements_;
  }
  fs::rename(arriving->path(), root_ / "uploads" / name);
  uploads_[name] = size;
}

void WorkFolder::Adopt(const fs::path& file) {
  const std::string name = file.filename().string();
  if (std::error_code ignored; !fs::is_regular_file(file, ignored))
    throw Error(ErrorKind::kInput, {file.string()}, "no such file");
  RequireBareName(name);
  const std::lock_guard lock(mutex_);
  if (!uploads_.emplace(name, fs::file_size(file)).second)
    throw BadRequest("two of the files are named " + Quoted(name));
  std::error_code failure;
  fs::create_symlink(file, root_ / "uploads" / name, failure);
  if (failure) fs::copy_file(file, root_ / "uploads" / name);
}

std::map<std::string, std::uint64_t> WorkFolder::Uploads() const {
  const std::lock_guard lock(mutex_);
  return uploads_;
}

std::shared_ptr<ResultFile> WorkFolder::NewResult() const {
  return std::make_shared<ResultFile>(root_ / NewSecret());
}

std::string WorkFolder::Offer(std::shared_ptr<ResultFile> file, const std::string& name) {
  const std::lock_guard lock(mutex_);
  if (downloads_.size() == kMostDownloads) downloads_.pop_front();
  return downloads_.emplace_back(Download{NewSecret(), name, std::move(file)}).id;
}

WorkFolder::Download WorkFolder::FindDownload(std::string_view id) const {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(downloads_, id, &Download::id);
  if (found == downloads_.end())
    throw Refusal(HttpStatus::kNotFound, "this download is no longer kept", {"ask for it again"});
  return *found;
}

}  // namespace marcsift::web
