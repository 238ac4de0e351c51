#include "web/jobs.h"

namespace marcsift::web {

Jobs::Job::Job(Jobs& jobs, const std::string& name) : jobs_(jobs) {
  const std::lock_guard lock(jobs_.mutex_);
  entry_ = jobs_.jobs_.emplace(name, this);
  is_cancelled_ = std::erase(jobs_.cancelled_early_, name) > 0 || jobs_.has_ended_;
}

Jobs::Job::~Job() {
  const std::lock_guard lock(jobs_.mutex_);
  jobs_.jobs_.erase(entry_);
}

void Jobs::Job::Follow(Context& context) {
  context.cancelled = &is_cancelled_;
  context.on_progress = [this](const Progress& progress) {
    const std::lock_guard lock(jobs_.mutex_);
    progress_ = progress;
  };
}

std::optional<Progress> Jobs::ProgressOf(const std::string& name) {
  const std::lock_guard lock(mutex_);
  const auto found = jobs_.find(name);
  return found != jobs_.end() ? std::optional(found->second->progress_) : std::nullopt;
}

void Jobs::Cancel(const std::string& name) {
  constexpr std::size_t kMostRemembered = 64;
  const std::lock_guard lock(mutex_);
  for (auto [entry, end] = jobs_.equal_range(name); entry != end; ++entry)
    entry->second->is_cancelled_ = true;
  if (!jobs_.contains(name)) cancelled_early_.push_back(name);
  if (cancelled_early_.size() > kMostRemembered) cancelled_early_.pop_front();
}

void Jobs::CancelAll() {
  const std::lock_guard lock(mutex_);
  has_ended_ = true;
  for (const auto& [name, job] : jobs_) job->is_cancelled_ = true;
}

}  // namespace marcsift::web
