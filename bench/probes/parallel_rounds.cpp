#include "bench/probes/parallel_rounds.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "reports/results/recording.hpp"

namespace kwise {

unsigned threads_for(std::size_t slots) {
  constexpr std::size_t slots_for_all_threads = std::size_t{1} << 25;
  constexpr std::size_t max_threads = 8;
  const std::size_t wanted = std::min<std::size_t>(std::thread::hardware_concurrency(), slots_for_all_threads / slots);
  return static_cast<unsigned>(std::clamp<std::size_t>(wanted, 1, max_threads));
}

std::size_t run_rounds(std::size_t rounds, unsigned threads, const std::function<void(std::size_t, unsigned)>& run) {
  std::atomic<std::size_t> next = 0;
  std::mutex failure_mutex;
  std::size_t first_failed = rounds;
  std::exception_ptr failure;
  const auto work = [&](unsigned thread) {
    for (std::size_t round = next++; round < rounds; round = next++) {
      try {
        throw_if_interrupted();
        run(round, thread);
      } catch (...) {
        next = rounds;
        const std::scoped_lock lock(failure_mutex);
        if (round < first_failed) failure = std::current_exception();
        first_failed = std::min(first_failed, round);
      }
    }
  };
  {
    std::vector<std::jthread> others;
    for (unsigned thread = 1; thread < threads; ++thread) others.emplace_back(work, thread);
    work(0);
  }
  if (!failure) return rounds;
  try {
    throw_if_interrupted();
  } catch (const interrupted&) {
    return first_failed;
  }
  std::rethrow_exception(failure);
}

}  // namespace kwise
