#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

namespace marcsift::store {

// Runs jobs on several threads and hands their results, in the order of submission, to one consumer thread.
// So the outcome never depends on the number of threads. Few jobs are under way at once, which keeps memory
// flat. With one worker, everything runs on the caller's thread.
template <typename Job, typename Result>
class OrderedPool {
 public:
  // `worker` is below the number of workers, and is used by one thread at a time.
  using Work = std::function<Result(Job job, std::size_t worker)>;
  // Returns false if it wants no more.
  using Consume = std::function<bool(Result)>;

  OrderedPool(std::size_t workers, Work work, Consume consume)
      : capacity_(workers + 2), work_(std::move(work)), consume_(std::move(consume)) {
    if (workers <= 1) return;
    for (std::size_t i = 0; i < workers; ++i)
      threads_.emplace_back([this, i] { Guarded([&] { RunWorker(i); }); });
    threads_.emplace_back([this] { Guarded([&] { RunConsumer(); }); });
  }
  OrderedPool(const OrderedPool&) = delete;
  OrderedPool& operator=(const OrderedPool&) = delete;
  ~OrderedPool() { Stop(); }

  // Returns false once the consumer wants no more. Rethrows what a worker or the consumer threw.
  bool Submit(Job job) {
    if (threads_.empty()) {
      stopped_ = stopped_ || !consume_(work_(std::move(job), 0));
      return !stopped_;
    }
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return stopped_ || submitted_ - consumed_ < capacity_; });
    if (failure_) std::rethrow_exception(failure_);
    jobs_.emplace_back(submitted_++, std::move(job));
    changed_.notify_all();
    return !stopped_;
  }

  // Waits until every result is consumed. Rethrows as Submit does.
  void Finish() {
    {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [this] { return stopped_ || submitted_ == consumed_; });
    }
    Stop();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void RunWorker(std::size_t worker) {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return stopped_ || !jobs_.empty(); });
      if (stopped_) return;
      auto [number, job] = std::move(jobs_.front());
      jobs_.pop_front();
      lock.unlock();
      Result result = work_(std::move(job), worker);
      lock.lock();
      results_.emplace(number, std::move(result));
      changed_.notify_all();
    }
  }

  void RunConsumer() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return stopped_ || results_.contains(consumed_); });
      if (stopped_) return;
      auto next = results_.extract(consumed_);
      lock.unlock();
      const bool wants_more = consume_(std::move(next.mapped()));
      lock.lock();
      ++consumed_;
      stopped_ = stopped_ || !wants_more;
      changed_.notify_all();
    }
  }

  template <typename Run>
  void Guarded(Run run) {
    try {
      run();
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      stopped_ = true;
      changed_.notify_all();
    }
  }

  void Stop() {
    {
      const std::lock_guard lock(mutex_);
      stopped_ = true;
    }
    changed_.notify_all();
    for (std::thread& thread : threads_) {
      if (thread.joinable()) thread.join();
    }
  }

  std::size_t capacity_;
  Work work_;
  Consume consume_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::pair<std::size_t, Job>> jobs_;
  std::map<std::size_t, Result> results_;
  std::size_t submitted_ = 0;
  std::size_t consumed_ = 0;
  bool stopped_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

}  // namespace marcsift::store
