#include "baselines/subjects/isolated_subject.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace kwise::detail {
namespace {

class pooled_subject final : public subject {
 public:
  pooled_subject(subject_spec spec, std::deque<std::unique_ptr<subject_worker>> workers)
      : subject(std::move(spec)), idle_(std::move(workers)) {}

 private:
  void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const override {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return failure_ || !idle_.empty(); });
    if (failure_) std::rethrow_exception(failure_);
    std::unique_ptr<subject_worker> worker = std::move(idle_.front());
    idle_.pop_front();
    lock.unlock();
    try {
      worker->compute(seeds, keys, values);
    } catch (...) {
      lock.lock();
      failure_ = std::current_exception();
      changed_.notify_all();
      throw;
    }
    lock.lock();
    idle_.push_back(std::move(worker));
    changed_.notify_one();
  }

  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  mutable std::deque<std::unique_ptr<subject_worker>> idle_;
  mutable std::exception_ptr failure_;  // a subject that has failed once is not run again
};

}  // namespace

std::shared_ptr<const subject> isolated_subject(subject_spec spec,
                                                const std::function<std::unique_ptr<subject_worker>()>& start_worker) {
  std::deque<std::unique_ptr<subject_worker>> workers(std::clamp(std::thread::hardware_concurrency(), 2U, 8U));
  for (auto& worker : workers) worker = start_worker();
  const subject_spec declared = spec;
  for (auto& worker : workers) worker->greet(spec = declared);
  auto box = std::make_shared<pooled_subject>(std::move(spec), std::move(workers));
  box->require_repeatable();
  return box;
}

}  // namespace kwise::detail
