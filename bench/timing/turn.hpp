// One contender's turn in a round: it builds its own table, is timed on each operation, and has every result checked.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "bench/machine/counters.hpp"
#include "bench/machine/stopwatch.hpp"
#include "bench/timing/timed_table.hpp"
#include "bench/timing/workload.hpp"
#include "reports/results/recording.hpp"
#include "support/counting_allocator.hpp"

namespace kwise {

struct operation_time {
  double nanoseconds = 0;
  bool hit_work_limit = false;  ///< then `nanoseconds` is the time spent, over all the operations that were due
  counter_readings counters;    ///< per operation, for lookups
};

struct work_limit {
  /// Filling or emptying a table stops after this much CPU time: some hundred times what it should take.
  double seconds = 1;
  double seconds_per_key = 2e-6;
};

template <class Key>
class turn {
  using keys = std::span<const Key>;

 public:
  turn(std::function<std::unique_ptr<timed_table<Key>>()> make_table, const workload<Key>& work, work_limit limit)
      : make_table_(std::move(make_table)),
        work_(work),
        limit_seconds_(limit.seconds + limit.seconds_per_key * static_cast<double>(work.size())) {
    start_empty();
  }

  /// Nothing if the table has no such operation, or could not be filled within the work limit.
  std::optional<operation_time> time(operation op) {
    using enum operation;
    if (!table_->supports(op)) return std::nullopt;
    if (op == insert || op == insert_batch) return time_insertions(op);
    if (!make_full()) return std::nullopt;
    if (op == erase) return time_erasures();
    if (op == churn) return time_churn();
    if (op == iterate || op == copy) return time_traversals(op);
    return time_lookups(op);
  }

  /// Whether filling the table had to be stopped.
  [[nodiscard]] bool gave_up() const { return gave_up_; }
  /// What the full table took from its allocator.
  [[nodiscard]] std::optional<std::size_t> bytes_when_full() const { return bytes_when_full_; }

 private:
  static constexpr std::size_t chunk_size = 4096;

  static void require(bool holds, operation op) {
    if (!holds)
      throw std::logic_error("a table gave a wrong result in the workload '" + std::string(to_string(op)) + "'");
  }

  static std::uint64_t sum_of_values(keys of) {
    std::uint64_t sum = 0;
    for (const Key& key : of) sum += value_for(key);
    return sum;
  }

  /// Calls `use(first, count)` on chunks of [0, size) until `seconds` of work are done. Returns how far it got.
  template <class Use>
  static std::size_t in_chunks(std::size_t size, double seconds, Use use) {
    if (size <= chunk_size) {
      use(0, size);
      return size;
    }
    work_budget budget(seconds);
    std::size_t done = 0;
    do {
      throw_if_interrupted();
      const std::size_t count = std::min(chunk_size, size - done);
      use(done, count);
      done += count;
    } while (done < size && !budget.is_spent());
    return done;
  }

  [[nodiscard]] operation_time per_key(double seconds, std::size_t pieces, bool stopped = false) const {
    return {seconds * 1e9 / static_cast<double>(pieces * work_.size()), stopped};
  }

  void start_empty() {
    table_.reset();
    settle_heap();
    bytes_before_ = thread_allocations.live_bytes;
    table_ = make_table_();
    is_full_ = false;
  }

  void fill(keys order, operation op) {
    if (table_->is_static()) {
      table_->insert(order);
    } else {
      gave_up_ = order.size() != in_chunks(order.size(), limit_seconds_, [&](std::size_t first, std::size_t count) {
                   const keys chunk = order.subspan(first, count);
                   op == operation::insert_batch ? table_->insert_batch(chunk) : table_->insert(chunk);
                 });
    }
    is_full_ = !gave_up_;
    require(gave_up_ || table_->size() == order.size(), op);
    if (is_full_) bytes_when_full_ = thread_allocations.live_bytes - bytes_before_;
  }

  bool make_full(std::size_t piece = 0) {
    if (!is_full_ && !gave_up_) {
      start_empty();
      fill(work_.insertions(piece), operation::insert);
    }
    return is_full_;
  }

  operation_time time_insertions(operation op) {
    std::size_t tried = 0;
    const double seconds = time_pieces(
        work_.pieces(), [&](std::size_t /*piece*/) { start_empty(); },
        [&](std::size_t piece) {
          if (piece != 0 && gave_up_) return;
          fill(work_.insertions(piece), op);
          ++tried;
        });
    return per_key(seconds, tried, gave_up_);
  }

  operation_time time_erasures() {
    bool stopped = false;
    const double seconds = time_pieces(
        work_.pieces(), [&](std::size_t piece) { stopped |= !make_full(piece); },
        [&](std::size_t piece) {
          if (stopped) return;
          const keys order = work_.erasures(piece);
          stopped = order.size() != in_chunks(order.size(), limit_seconds_, [&](std::size_t first, std::size_t count) {
                      table_->erase(order.subspan(first, count));
                    });
          is_full_ = false;
          require(stopped || table_->size() == 0, operation::erase);
        });
    return per_key(seconds, work_.pieces(), stopped);
  }

  /// The stored and the absent keys change places, back and forth.
  operation_time time_churn() {
    bool stopped = false;
    const double seconds = time_pass([&] {
      for (std::size_t piece = 0; piece < work_.pieces() && !stopped; ++piece) {
        const keys leaving = piece % 2 == 0 ? work_.erasures(piece) : work_.arrivals();
        const keys coming = piece % 2 == 0 ? work_.arrivals() : work_.insertions(piece);
        stopped = work_.size() != in_chunks(work_.size(), limit_seconds_, [&](std::size_t first, std::size_t count) {
                    table_->churn(leaving.subspan(first, count), coming.subspan(first, count));
                  });
      }
    });
    is_full_ = false;
    const keys remaining = work_.pieces() % 2 == 0 ? work_.insertions(0) : work_.arrivals();
    require(stopped || table_->iterate() == sum_of_values(remaining), operation::churn);
    return per_key(seconds, work_.pieces(), stopped);
  }

  /// Each piece has a new table, so that the pattern of full slots is not learnt.
  operation_time time_traversals(operation op) {
    const std::uint64_t expected = sum_of_values(work_.insertions(0));
    std::unique_ptr<timed_table<Key>> target;
    std::uint64_t sum = 0;
    bool stopped = false;
    const auto copy = [&] {
      work_budget budget(limit_seconds_);
      table_->copy_into(*target, [&] {
        throw_if_interrupted();
        return !budget.is_spent();
      });
      stopped |= target->size() < table_->size() && budget.is_spent();
    };
    const double seconds = time_pieces(
        work_.pieces(),
        [&](std::size_t piece) {
          target.reset();
          is_full_ = piece == 0;
          make_full(piece);
          if (op == operation::copy) target = make_table_();
        },
        [&](std::size_t /*piece*/) { op == operation::copy ? copy() : void(sum = table_->iterate()); });
    stopped |= gave_up_;
    require(stopped || (target ? target->iterate() : sum) == expected, op);
    return per_key(seconds, work_.pieces(), stopped);
  }

  operation_time time_lookups(operation op) {
    // A slow table is timed on the start of the sequence only, which is as good a sample.
    constexpr double enough_seconds = 0.03;
    constexpr std::size_t largest_cacheable = std::size_t{1} << 21;
    const auto look_up = is_batched(op)                 ? &timed_table<Key>::find_batch
                         : op == operation::hit_latency ? &timed_table<Key>::find_dependent
                                                        : &timed_table<Key>::find;
    std::uint64_t sum = 0;
    const auto run = [&](keys sequence) {
      sum = 0;
      return sequence.first(in_chunks(sequence.size(), enough_seconds, [&](std::size_t first, std::size_t count) {
        sum += (*table_.*look_up)(sequence.subspan(first, count));
      }));
    };
    const bool misses = op == operation::miss || op == operation::miss_batch;
    if (!misses && work_.size() <= largest_cacheable) static_cast<void>(table_->iterate());
    run(work_.lookups(op).first(work_.warm_up()));

    keys timed;
    const event_counters& hardware = hardware_counters();
    const counter_readings before = hardware.read();
    const double seconds = time_pass([&] { timed = run(work_.lookups(op).subspan(work_.warm_up())); });
    const auto count = static_cast<double>(timed.size());
    const counter_readings counters = events_per_operation(before, hardware.read(), count);
    require(sum == (misses ? 0 : sum_of_values(timed)), op);
    return {.nanoseconds = seconds * 1e9 / count, .counters = counters};
  }

  std::function<std::unique_ptr<timed_table<Key>>()> make_table_;
  const workload<Key>& work_;
  double limit_seconds_;
  std::unique_ptr<timed_table<Key>> table_;
  bool is_full_ = false;
  bool gave_up_ = false;
  std::size_t bytes_before_ = 0;
  std::optional<std::size_t> bytes_when_full_;
};

}  // namespace kwise
