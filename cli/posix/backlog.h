#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <cstdio>
#include <deque>
#include <memory>
#include <mutex>
#include <string>

namespace marcsift::cli {

// Output on its way from one thread to another. It holds back a giver that is merely faster than the taker.
// When the taker stalls, it takes in all that comes, in a temporary file for as long as the disk has room.
class Backlog {
 public:
  // Returns false once the taker has left.
  bool Give(std::string piece);
  void EndGiving();

  // Waits for the next piece. Empty after the last. Throws Error if the temporary file cannot be read.
  std::string Take();
  void EndTaking();

 private:
  using Clock = std::chrono::steady_clock;
  struct Close {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };

  bool Spill(const std::string& piece);
  std::string ReadSpilt();

  std::mutex mutex_;
  std::condition_variable changed_;
  // What is in memory comes before what is in the file.
  std::deque<std::string> pieces_;
  std::size_t held_ = 0;
  std::unique_ptr<std::FILE, Close> file_;
  std::int64_t file_start_ = 0;
  std::int64_t file_end_ = 0;
  std::int64_t file_limit_ = 0;
  Clock::time_point last_taken_ = Clock::now();
  bool is_given_ = false;
  bool has_taker_ = true;
};

}  // namespace marcsift::cli
