#include "bench/stress/hit_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <kwise/draw.hpp>

#include "bench/machine/stopwatch.hpp"
#include "bench/stress/random_keys.hpp"
#include "support/statistics.hpp"

namespace kwise::detail {
namespace {

/// Of the processor, so that a busy machine does not look like a slow table.
double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

template <class Key>
class limited_table {
 public:
  /// Inserts the first of `keys`, for at most about `seconds`.
  limited_table(const contender& who, const std::vector<Key>& keys, const table_setup& setup, double seconds)
      : keys_(keys) {
    if constexpr (std::is_same_v<Key, std::string>) {
      table_ = who.with_strings(setup);
    } else {
      table_ = who.with_integers(setup);
    }
    const double start = processor_seconds();
    try {
      while (stored_ < keys.size() && seconds_to_fill < seconds) {
        throw_if_interrupted();
        const std::size_t count = std::min(keys.size() - stored_, std::max<std::size_t>(256, stored_ / 8));
        table_->insert(std::span(keys).subspan(stored_, count));
        stored_ += count;
        seconds_to_fill = processor_seconds() - start;
      }
    } catch (const std::bad_alloc&) {
      // Some tables grow whenever a probe sequence is long, which on such keys never helps.
      stored_ = table_->size();
      if (stored_ == 0) throw;
    }
  }

  [[nodiscard]] bool is_whole() const { return stored_ == keys_.size(); }
  [[nodiscard]] std::vector<Key> keys_in_order() const { return table_->keys_in_order(); }

  /// The median over short passes, few of which meet an interruption.
  [[nodiscard]] double nanoseconds_per_hit(word_stream words) const {
    constexpr std::size_t most_passes = 49;
    constexpr std::size_t least_passes = 3;
    constexpr double enough_seconds = 0.005;
    std::vector<Key> wanted(1024);
    std::vector<double> times;
    for (double spent = 0; times.size() < least_passes || (times.size() < most_passes && spent < enough_seconds);) {
      std::uint64_t expected = 0;
      for (Key& key : wanted) {
        key = keys_[high_word(uint128{words()} * stored_)];
        expected += value_for(key);
      }
      std::uint64_t found = 0;
      const double seconds = seconds_of([&] { found = table_->find(wanted); });
      if (found != expected)
        throw input_error("the table did not find the keys that it was given; test it with kwise::properties");
      times.push_back(1e9 * seconds / static_cast<double>(wanted.size()));
      spent += seconds;
    }
    return quantile(times, 0.5);
  }

  double seconds_to_fill = 0;

 private:
  const std::vector<Key>& keys_;
  std::unique_ptr<timed_table<Key>> table_;
  std::size_t stored_ = 0;
};

template <class Key>
std::optional<hit_times> time_hits_on(const contender& who, const std::vector<Key>& keys,
                                      const std::vector<Key>& random_keys, const table_setup& setup) {
  hit_times times;
  double allowed_seconds = 0;
  {
    const limited_table<Key> control(who, random_keys, setup, 1 + 5e-6 * static_cast<double>(keys.size()));
    if (!control.is_whole()) return std::nullopt;
    times.on_random_keys = control.nanoseconds_per_hit(setup.words.fork("hits"));
    allowed_seconds = std::clamp(100 * control.seconds_to_fill, 0.01, 0.1 + 10 * control.seconds_to_fill);
  }
  const limited_table<Key> table(who, keys, setup, allowed_seconds);
  times.on_keys = table.nanoseconds_per_hit(setup.words.fork("hits"));
  times.hit_work_limit = !table.is_whole();
  return times;
}

template <class Key>
std::vector<Key> nearest_by_order(const contender& who, const std::vector<Key>& pool, std::size_t count,
                                  const table_setup& setup) {
  const limited_table<Key> table(who, pool, setup, 0.02 + 2e-6 * static_cast<double>(pool.size()));
  if (!table.is_whole()) return {};
  const std::vector<Key> order = table.keys_in_order();
  const auto anchor = static_cast<std::size_t>(std::ranges::find(order, pool[0]) - order.begin());
  if (order.size() != pool.size() || anchor == order.size())
    throw input_error("the table did not iterate over the keys that it was given; test it with kwise::properties");
  std::vector<Key> kept;
  for (std::size_t step = 1; kept.size() < count; ++step) {
    kept.push_back(order[(anchor + step) % order.size()]);
    if (kept.size() < count) kept.push_back(order[(anchor + order.size() - step) % order.size()]);
  }
  return kept;
}

}  // namespace

std::optional<hit_times> time_hits(const contender& who, const key_list& keys, const table_setup& setup) {
  const key_list random_keys = random_keys_like(keys, who.max_key, setup.words.fork("random keys"));
  return std::visit(
      [&]<class List>(const List& list) { return time_hits_on(who, list, std::get<List>(random_keys), setup); }, keys);
}

key_list nearest_in_table(const contender& who, const key_list& pool, std::size_t count, const table_setup& setup) {
  return std::visit([&](const auto& list) { return key_list(nearest_by_order(who, list, count, setup)); }, pool);
}

}  // namespace kwise::detail
