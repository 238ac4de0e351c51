#pragma once

#include <atomic>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "marcsift/context.h"

namespace marcsift::web {

// The requests that are being worked on, by the names that their clients gave them. Safe on any thread.
class Jobs {
 public:
  // Is in the list for as long as it lives.
  class Job {
   public:
    Job(Jobs& jobs, const std::string& name);
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;
    ~Job();

    // Makes the operation report here, and stop when the job is cancelled.
    void Follow(Context& context);

   private:
    friend class Jobs;

    Jobs& jobs_;
    std::multimap<std::string, Job*>::iterator entry_;
    std::atomic<bool> is_cancelled_ = false;
    Progress progress_;
  };

  // None if no such job is under way.
  std::optional<Progress> ProgressOf(const std::string& name);
  // This holds too for a job whose request is still on its way.
  void Cancel(const std::string& name);
  // Also those to come.
  void CancelAll();

 private:
  std::mutex mutex_;
  std::multimap<std::string, Job*> jobs_;
  std::deque<std::string> cancelled_early_;
  bool has_ended_ = false;
};

}  // namespace marcsift::web
