#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>

#include "import/load_options.h"

namespace marcsift::cli {

// "41,000 records, 42%, 30,500 a second, 0:02 left". With a total of 0, there is no share and no time.
std::string DescribeProgress(std::int64_t records, std::uint64_t bytes, std::uint64_t total_bytes,
                             double seconds);

// While it lives, shows how a load is going, if standard error is a terminal.
class ProgressLine {
 public:
  ProgressLine(const import::Progress& progress, std::uint64_t total_bytes);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

 private:
  std::mutex mutex_;
  std::condition_variable stop_;
  bool is_stopped_ = false;
  std::thread thread_;
};

}  // namespace marcsift::cli
