// The one record that every measurement produces and every view reads.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/interval.hpp"

namespace kwise {

/// A name, or a number such as a size or a load.
class label_value {
 public:
  label_value() = default;
  // NOLINTBEGIN(google-explicit-constructor): labels are written as {{"family", name}, {"slots", 1024}}
  label_value(std::string text) : value_(std::move(text)) {}
  label_value(std::string_view text) : value_(std::string(text)) {}
  label_value(const char* text) : value_(std::string(text)) {}
  label_value(double number) : value_(number) {}
  template <std::integral Integer>
  label_value(Integer number) : value_(static_cast<double>(number)) {}
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] bool is_number() const { return std::holds_alternative<double>(value_); }
  /// NaN for a name.
  [[nodiscard]] double number() const;
  [[nodiscard]] std::string text() const;

  friend bool operator==(const label_value& a, const label_value& b) { return a.value_ == b.value_; }
  friend bool operator<(const label_value& a, const label_value& b) { return a.value_ < b.value_; }

 private:
  std::variant<std::string, double> value_;
};

/// The usual names are experiment, table, family, keys, slots, load and operation.
using label_set = std::map<std::string, label_value, std::less<>>;

/// `labels` with the entries of `more` added or replaced.
label_set with_labels(label_set labels, const label_set& more);

enum class result_kind : std::uint8_t {
  count,   ///< exact: the same seed gives the same value on every machine
  timing,  ///< depends on the machine and the moment
};

enum class result_caveat : std::uint8_t {
  none,
  lower_estimate,  ///< rare draws dominate the mean, so the true value may be well above the interval
  work_limit,      ///< the measurement was stopped early, and the true value is at least this
};

struct result {
  label_set labels;
  std::string metric;
  std::string unit;
  double value = 0;
  std::optional<interval> bounds;
  std::optional<double> expected;  ///< what theory predicts
  result_kind kind = result_kind::count;
  std::string method;  ///< how the value was estimated, in a few words
  result_caveat caveat = result_caveat::none;
  std::size_t machine = 0;  ///< for a time in a file that lists several `machines`: which of them, from 1

  /// The label's value, or an empty name if there is none.
  [[nodiscard]] label_value label(std::string_view name) const;
  /// `bounds`, or the value alone.
  [[nodiscard]] interval range() const { return bounds.value_or(interval{value, value}); }

  friend bool operator==(const result&, const result&) = default;
};

/// "1.50 [1.48, 1.52]", with "≥ " in front of a value that is only a lower estimate.
std::string format_estimate(const result& record, int digits = 3);

struct cache_level {
  int level = 0;
  std::uint64_t bytes = 0;

  friend bool operator==(const cache_level&, const cache_level&) = default;
};

/// One of several machines that gave times to a merged file. The fields are those of `run_context`.
struct machine_record {
  std::string machine;
  std::string cpu;
  unsigned cores = 0;
  std::vector<cache_level> caches;
  std::string vector_path;

  friend bool operator==(const machine_record&, const machine_record&) = default;
};

struct shard_step {
  std::size_t number = 0;   ///< its place in the whole plan, from 1
  std::size_t results = 0;  ///< how many it recorded

  friend bool operator==(const shard_step&, const shard_step&) = default;
};

/// Which part of which plan a file holds.
struct shard_record {
  std::size_t index = 1;  ///< from 1 to `count`
  std::size_t count = 1;
  std::string command;            ///< with the flags that say what to measure
  std::string plan;               ///< a digest of all the steps, and of the shard that each went to
  std::vector<shard_step> steps;  ///< in the order of the results

  friend bool operator==(const shard_record&, const shard_record&) = default;
};

/// Where and how a run was made.
struct run_context {
  std::string version;
  std::string commit;
  std::string date;
  std::string cpu;
  unsigned cores = 0;
  std::vector<cache_level> caches;  ///< as the system reports them, which may be wrong or nothing
  std::string vector_path;
  std::string compiler;
  std::string flags;
  std::map<std::string, std::string> libraries;
  std::uint64_t seed = 0;
  std::string effort;
  bool complete = true;            ///< false if the run was interrupted, or a shard of it is missing
  std::vector<std::string> notes;  ///< what was missing or left out
  std::string machine;  ///< a digest that tells apart two hosts with the same CPU; it changes when a host restarts
  std::vector<machine_record> machines;  ///< empty unless the times come from more than one
  std::optional<shard_record> shard;

  friend bool operator==(const run_context&, const run_context&) = default;
};

struct results_file {
  run_context context;
  std::vector<result> results;

  friend bool operator==(const results_file&, const results_file&) = default;
};

}  // namespace kwise
