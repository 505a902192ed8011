// A table in a process of its own. Abseil's seed is an address, so only a new process has a new one; and a table that
// crashes, hangs or grows without bound cannot take the search with it.
#pragma once

#include <chrono>
#include <span>
#include <string>

#include "bench/stress/hit_times.hpp"
#include "support/child_process.hpp"

namespace kwise {

/// A program's `main` calls this first. If it was started as a worker, this serves and then ends the process. If not,
/// workers will be this program started again; without the call they are copies of this process.
void offer_table_workers(std::span<const std::string> arguments);

namespace detail {

bool table_workers_are_fresh();

/// Every call throws `subject_error` if the table crashes or hangs.
class table_worker {
 public:
  /// Each table that it makes has `slots` slots, or grows if that is 0.
  table_worker(std::string table, std::size_t slots);

  hit_times time_hits(const key_list& keys, std::uint64_t seed);
  key_list nearest(const key_list& pool, std::size_t count, std::uint64_t seed);
  /// Of a table that was given its size, and of one that grew to hold `keys`.
  integer_list bucket_counts(const key_list& keys);

  enum class task : std::uint8_t { time_hits, nearest, bucket_counts };

 private:
  std::pair<hit_times, key_list> ask(task wanted, const key_list& keys, std::size_t count, std::uint64_t seed);

  std::string table_;
  std::size_t slots_;
  std::unique_ptr<child_process> process_;
};

}  // namespace detail
}  // namespace kwise
