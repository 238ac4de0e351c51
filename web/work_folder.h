#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <string>

#include "web/http_server.h"

namespace marcsift::web {

// A file that the workbench makes, which is removed with this object.
class ResultFile {
 public:
  explicit ResultFile(std::filesystem::path path) : path_(std::move(path)) {}
  ResultFile(const ResultFile&) = delete;
  ResultFile& operator=(const ResultFile&) = delete;
  ~ResultFile();

  std::string path() const { return path_.string(); }

 private:
  std::filesystem::path path_;
};

// A private temporary folder for uploads and results. While it lives, that of the uploads is the process's
// current one. Safe on any thread.
class WorkFolder {
 public:
  static constexpr std::uint64_t kLargestUpload = std::uint64_t{64} << 30U;
  static constexpr std::size_t kMostDownloads = 20;

  // It first removes the folders of workbenches that were killed.
  WorkFolder();
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  // Streams the request's body into the upload of that name, which appears whole or not at all. Throws Error.
  void Receive(const std::string& name, const HttpRequest& request);
  // Makes a file of the user's an upload, without copying it where a link will do.
  void Adopt(const std::filesystem::path& file);
  // Their sizes, by name.
  std::map<std::string, std::uint64_t> Uploads() const;
  bool HasUpload(const std::string& name) const { return Uploads().contains(name); }
  // It rises whenever an upload takes the place of another.
  std::int64_t replacements() const { return replacements_; }
  // No upload is replaced while the result lives.
  std::shared_lock<std::shared_mutex> Hold() { return std::shared_lock(replacing_); }

  // The file does not exist yet.
  std::shared_ptr<ResultFile> NewResult() const;
  struct Download {
    std::string id;
    std::string name;
    std::shared_ptr<ResultFile> file;
  };
  // Keeps the file until enough newer ones have come, and returns its id.
  std::string Offer(std::shared_ptr<ResultFile> file, const std::string& name);
  // Throws Refusal.
  Download FindDownload(std::string_view id) const;

 private:
  std::filesystem::path former_folder_;
  std::filesystem::path root_;
  mutable std::mutex mutex_;
  std::shared_mutex replacing_;
  std::map<std::string, std::uint64_t> uploads_;
  std::atomic<std::int64_t> replacements_ = 0;
  std::deque<Download> downloads_;
};

}  // namespace marcsift::web
