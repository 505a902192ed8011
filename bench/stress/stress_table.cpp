#include <fmt/format.h>

#include <algorithm>

#include "baselines/catalog/table_catalog.hpp"
#include "bench/machine/paired_times.hpp"
#include "bench/stress/alternatives.hpp"
#include "bench/stress/random_keys.hpp"
#include "bench/stress/request_checks.hpp"
#include "bench/stress/stress_records.hpp"
#include "bench/stress/table_worker.hpp"

namespace kwise {
namespace detail {
namespace {

constexpr std::size_t most_table_slots = std::size_t{1} << 22;

/// The draws that choose keys and those that score them are different processes.
class table_target final : public stress_target {
 public:
  table_target(const std::string& table, std::size_t slots, const stress_request& request, const word_stream& words)
      : request_(request), words_(words) {
    constexpr std::size_t processes = 9;
    for (std::size_t i = 0; i < processes; ++i) workers_.push_back(std::make_unique<table_worker>(table, slots));
  }

  [[nodiscard]] double cost(const key_list& keys, std::size_t draw) const override {
    return worker(draw).time_hits(keys, words_.fork(draw)()).ratio();
  }

  [[nodiscard]] key_list nearest(const key_list& pool, std::size_t count, std::size_t draw) const override {
    return worker(draw).nearest(pool, count, words_.fork(draw)());
  }

  [[nodiscard]] integer_list bucket_counts() const override {
    return worker(0).bucket_counts(random_keys_for(request_, UINT64_MAX, words_));
  }

  [[nodiscard]] bool is_counted() const override { return false; }

 private:
  [[nodiscard]] table_worker& worker(std::size_t draw) const { return *workers_[draw % workers_.size()]; }

  const stress_request& request_;
  word_stream words_;
  std::vector<std::unique_ptr<table_worker>> workers_;
};

/// The slots that the table is given, or 0 if it must be left to grow.
std::size_t slots_to_fix(const std::string& table, const stress_request& request, recorder& sink) {
  const auto lacks_a_hash = [](const std::string& name) {
    return find_table(name) != nullptr || name == "absl-prefetch";
  };
  if (lacks_a_hash(table)) {
    throw input_error(fmt::format(
        "{} has no hash of its own; name absl, boost, std or a registered table, or give a FAMILY in place of --table",
        table));
  }
  std::vector<std::string> choices = timed_table_names();
  std::erase_if(choices, lacks_a_hash);
  // A build without Boost has its own message.
  if (std::ranges::count(choices, table) == 0 && table != "boost") throw unknown_name("table", table, choices);
  const contender who = find_contender(table, own_hash);
  if (request.strings && !who.with_strings)
    throw input_error(
        fmt::format("{} takes no strings; add a factory with std::string keys to its registration", table));
  if (request.load <= who.max_load) return request.slots;
  sink.note(fmt::format("{} cannot be held at load {}, so it grew to a size of its own.", table, request.load));
  return 0;
}

}  // namespace
}  // namespace detail

key_list stress_table(const std::string& table, const stress_request& request, recorder& sink) {
  using namespace detail;
  require_sensible(request, most_table_slots);
  const std::size_t slots = slots_to_fix(table, request, sink);
  if (!table_workers_are_fresh())
    sink.note("The processes were copies of this one, so a seed that comes from an address was the same in all.");
  const label_set labels = with_labels(stress_labels(request), {{"table", table}, {"family", own_hash}});
  const word_stream words = word_stream(request.settings.seed).fork("stress");
  std::vector<finalist> finalists = search_for_keys(
      {table_target(table, slots, request, words.fork("search")), request, UINT64_MAX, words.fork("keys")}, labels,
      sink);

  // Fewer than 17 could not confirm anything.
  const auto processes = request.settings.by_effort<std::size_t>(23, 31, 63);
  std::vector<std::vector<hit_times>> rounds(finalists.size());
  word_stream fresh = words.fork("fresh");
  for (std::size_t process = 0; process < processes; ++process) {
    table_worker worker(table, slots);
    for (const std::size_t i : turn_order(finalists.size(), fresh))
      rounds[i].push_back(worker.time_hits(finalists[i].keys, fresh()));
  }

  sink.add(time_result(control_labels(labels), "time", rounds[0], &hit_times::on_random_keys));
  std::vector<judged_ratio> judged;
  for (std::size_t i = 0; i < finalists.size(); ++i) {
    const label_set own = with_labels(labels, finalists[i].labels);
    std::vector<double> ratios(processes);
    std::ranges::transform(rounds[i], ratios.begin(), &hit_times::ratio);
    const bool is_limited = std::ranges::any_of(rounds[i], &hit_times::hit_work_limit);
    judged.push_back(judge_ratios(ratios, request.limit, is_limited));
    result ratio =
        cost_ratio_result(own, judged.back(), fmt::format("a hit's time, median of {} fresh processes", processes));
    ratio.kind = result_kind::timing;
    if (rests_on_a_stopped_round(judged.back().median, rounds[i], &hit_times::ratio)) {
      ratio.caveat = result_caveat::work_limit;
      ratio.bounds.reset();
    }
    sink.add(std::move(ratio));
    sink.add(time_result(own, "time", rounds[i], &hit_times::on_keys));
  }

  const std::size_t worst = costliest_of(judged);
  finalist& costliest = finalists[worst];
  if (request.priced && request.alternatives && judged[worst].verdict == stress_verdict::confirmed)
    record_alternatives(costliest, request, labels, sink);
  return std::move(costliest.keys);
}

}  // namespace kwise
