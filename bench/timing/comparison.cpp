#include "bench/timing/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "bench/keys/vetting.hpp"
#include "bench/machine/paired_times.hpp"
#include "support/memory_budget.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

struct contender_record {
  const contender* who;
  std::size_t keys = 0;  ///< which of the run's key sets it has
  std::map<operation, round_times> times;
  std::map<operation, std::map<std::string_view, std::vector<double>>> counters;
  std::optional<std::size_t> bytes;
  bool gave_up = false;
};

/// A large table's rounds are long enough to even out noise, and take most of a run's time.
std::size_t comparison_rounds(const comparison& request) {
  const bool is_large = request.size >= request.settings.by_effort<std::size_t>(0, 1 << 19, 1 << 20);
  return std::max(request.least_rounds, is_large ? fewest_rounds : rounds_for(request.settings));
}

std::size_t pass_length(const run_settings& settings) {
  return settings.by_effort<std::size_t>(1 << 15, 1 << 16, 1 << 18);
}

any_keys keys_from(const key_source& source, const comparison& request) {
  return source.take(request.size, request.max_key, word_stream(request.settings.seed).fork("keys"));
}

std::string contender_name(const contender& who) {
  return fmt::format("{} with {}", who.labels.at("table").text(), who.labels.at("family").text());
}

template <class Key>
class comparison_run {
  static constexpr bool has_strings = std::is_same_v<Key, std::string>;

 public:
  comparison_run(const comparison& request, const key_set<Key>& keys, recorder& sink)
      : request_(request), key_sets_{&keys}, sink_(sink), repeats_(sink) {
    if constexpr (!has_strings) {
      largest_key_ = std::max(std::ranges::max(keys.stored), std::ranges::max(keys.absent));
    }
    for (const contender& who : request.contenders) {
      if (const std::string why = why_left_out(who); !why.empty()) {
        sink.note(fmt::format("{} was not timed {}.", contender_name(who), why));
        continue;
      }
      records_.push_back({&who, who.own_keys ? key_sets_.size() : 0});
      if (who.own_keys)
        key_sets_.push_back(&own_keys_.emplace_back(std::get<key_set<Key>>(keys_from(*who.own_keys, request))));
    }
  }

  void run(const word_stream& words) {
    std::vector<operation> operations = request_.operations;
    std::ranges::sort(operations);  // those that use the table up come last
    std::vector<workload<Key>> work;
    work.reserve(key_sets_.size());
    for (const key_set<Key>* keys : key_sets_)
      work.emplace_back(*keys, pass_length(request_.settings), operations, words.fork("workload"));
    word_stream order = words.fork("order");
    for (std::size_t round = 0; round < comparison_rounds(request_); ++round) {
      for (workload<Key>& each : work) each.next_round();
      for (const std::size_t i : turn_order(records_.size(), order)) {
        throw_if_interrupted();
        contender_record& record = records_[i];
        if (!record.gave_up) take_turn(record, work[record.keys], operations, words.fork("tables").fork(round));
      }
    }
    for (const contender_record& record : records_) report(record);
  }

 private:
  static const table_factory<Key>& factory_of(const contender& who) {
    if constexpr (has_strings) {
      return who.with_strings;
    } else {
      return who.with_integers;
    }
  }

  [[nodiscard]] std::string why_left_out(const contender& who) const {
    const auto size = static_cast<double>(request_.size);
    if (!who.objection.empty()) return who.objection;
    if (!factory_of(who)) return "on strings, which it does not take";
    if (request_.size > who.max_size)
      return "above " + format_size(static_cast<double>(who.max_size)) + " keys, its limit";
    if (largest_key_ > who.max_key) return fmt::format("on keys above {}, its limit", who.max_key);
    if (request_.slots && who.max_load == 0) return "at a fixed size, as it has no rehash()";
    if (request_.slots && size > who.max_load * static_cast<double>(*request_.slots)) {
      return fmt::format("above load {}, its limit", who.max_load);
    }
    return {};
  }

  void take_turn(contender_record& record, const workload<Key>& work, std::span<const operation> operations,
                 const word_stream& words) {
    std::map<operation, operation_time> timings;
    std::vector<operation> due(operations.begin(), operations.end());
    // A repeat draws the same functions, or it would favour the lucky ones. It times only what was disturbed.
    repeats_.run([&] {
      std::uint64_t tables_made = 0;
      turn<Key> current(
          [&] {
            return factory_of(*record.who)({words.fork(tables_made++), request_.slots, largest_key_});
          },
          work, request_.limit);
      for (const operation op : std::exchange(due, {})) {
        const disturbed_passes before = disturbances_so_far();
        if (std::optional<operation_time> timed = current.time(op)) timings[op] = std::move(*timed);
        if (disturbances_so_far() != before) due.push_back(op);
      }
      if (!record.bytes) record.bytes = current.bytes_when_full();
      record.gave_up |= current.gave_up();
    });
    for (const auto& [op, timed] : timings) {
      round_times& times = record.times[op];
      // What a stopped round measured is a lower bound for that draw, and is reported alone.
      if (timed.hit_work_limit) times = {.hit_work_limit = true};
      if (timed.hit_work_limit || !times.hit_work_limit) times.nanoseconds.push_back(timed.nanoseconds);
      for (const counter_reading& reading : timed.counters) record.counters[op][reading.name].push_back(reading.events);
    }
    if (record.gave_up) {
      sink_.note(fmt::format(
          "{} reached the work limit while inserting {} {} keys, so its other times there are partial or missing.",
          contender_name(*record.who), format_size(static_cast<double>(request_.size)), keys_name(*record.who)));
    }
  }

  [[nodiscard]] std::string keys_name(const contender& who) const {
    return (who.own_keys ? who.own_keys : request_.keys)->name();
  }

  void report(const contender_record& record) {
    label_set labels = with_labels(request_.labels, record.who->labels);
    labels["keys"] = keys_name(*record.who);
    labels["size"] = request_.size;
    if (request_.slots) labels["slots"] = *request_.slots;
    if (request_.values == value_size::large) labels["values"] = "large";
    if (has_strings ? record.who->indirect_with_strings : record.who->indirect_with_integers)
      labels.try_emplace("call", "indirect");

    for (const auto& [op, times] : record.times) {
      const label_set timed_labels = with_labels(labels, {{"operation", to_string(op)}});
      const auto& yardstick_times = records_.front().times;
      record_times(sink_, timed_labels, times, yardstick_times.contains(op) ? yardstick_times.at(op) : round_times{});
      if (!record.counters.contains(op)) continue;
      for (const auto& [name, sample] : record.counters.at(op)) {
        const estimate median = median_of(sample);
        sink_.add({.labels = timed_labels,
                   .metric = std::string(name),
                   .unit = "events",
                   .value = median.value,
                   .bounds = median.bounds,
                   .kind = result_kind::timing,
                   .method = "hardware counter, median of the rounds"});
      }
    }
    if (record.bytes.value_or(0) != 0) {
      sink_.add({.labels = labels,
                 .metric = "bytes_per_key",
                 .unit = "bytes",
                 .value = static_cast<double>(*record.bytes) / static_cast<double>(request_.size),
                 .kind = request_.kind_of_bytes,
                 .method = "asked of the allocator"});
    }
  }

  const comparison& request_;
  std::deque<key_set<Key>> own_keys_;
  std::vector<const key_set<Key>*> key_sets_;  // the comparison's, and then each of `own_keys_`
  recorder& sink_;
  repeater repeats_;
  std::uint64_t largest_key_ = 0;
  std::vector<contender_record> records_;
};

/// The keys in four orders, and a table at its emptiest with the array that it has just outgrown, and its copy.
double bytes_needed(const comparison& request) {
  const double key_bytes = request.keys->has_strings() ? 64 : 8;
  const double element_bytes = key_bytes + (request.values == value_size::large ? 128 : 8) + 1;
  const double slots =
      std::max(3.75 * static_cast<double>(request.size), static_cast<double>(request.slots.value_or(0)));
  const double tables = std::ranges::count(request.operations, operation::copy) != 0 ? 2 : 1;
  return 5 * key_bytes * static_cast<double>(request.size) + tables * slots * element_bytes;
}

}  // namespace

any_keys comparison_keys(const comparison& request) { return keys_from(*request.keys, request); }

void run_comparison(const comparison& request, recorder& sink) {
  const word_stream words = word_stream(request.settings.seed).fork("comparison").fork(request.size);
  const any_keys keys = comparison_keys(request);
  const vetted_run guard(request.own, keys, request.settings);
  std::visit([&]<class Key>(const key_set<Key>& set) { comparison_run<Key>(request, set, sink).run(words); }, keys);
  if (const std::string& why = hardware_counters().why_absent(); !why.empty()) sink.note(why);
}

step comparison_step(comparison request) {
  const auto size = static_cast<double>(request.size);
  const std::string title = fmt::format("timing {} {} keys", format_size(size), request.keys->name());
  require_memory(bytes_needed(request), title);
  const double seconds_per_key = (size > 1e6   ? 90e-9
                                  : size > 2e5 ? 60e-9
                                               : 20e-9) *
                                 (request.keys->has_strings() ? 3 : 1);
  const double operations_per_turn =
      size * (1 + static_cast<double>(std::ranges::count(request.operations, operation::erase))) +
      static_cast<double>(pass_length(request.settings) * request.operations.size()) * 0.7;
  const auto turns = static_cast<double>(comparison_rounds(request) * request.contenders.size());
  return {title, turns * operations_per_turn * seconds_per_key,
          [request = std::move(request)](recorder& sink) { run_comparison(request, sink); }};
}

}  // namespace kwise
