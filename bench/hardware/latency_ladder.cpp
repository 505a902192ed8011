#include "bench/hardware/latency_ladder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <kwise/draw.hpp>
#include <numeric>
#include <stdexcept>

#include "baselines/counting_allocator.hpp"
#include "bench/timing/paired_times.hpp"
#include "bench/timing/stopwatch.hpp"
#include "reports/statistics.hpp"

namespace kwise {
namespace {

struct alignas(detail::cache_line_bytes) chased_line {
  const chased_line* next;
};

[[gnu::noinline]] const chased_line* chase(const chased_line* line, std::size_t loads) {
  for (std::size_t i = 0; i < loads; ++i) line = line->next;
  return line;
}

estimate load_latency(std::span<chased_line> lines, std::size_t loads, word_stream& words) {
  const std::vector<std::uint32_t> cycle = draw_cycle(lines.size(), words);
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i].next = &lines[cycle[i]];
  // One lap settles the caches; past any cache's size, part of a lap does.
  const chased_line* line = chase(lines.data(), std::min(lines.size(), 16 * loads));
  std::vector<double> nanoseconds;
  while (nanoseconds.size() < fewest_rounds) {
    throw_if_interrupted();
    nanoseconds.push_back(time_pass([&] { line = chase(line, loads); }) * 1e9 / static_cast<double>(loads));
  }
  return median_of(nanoseconds);
}

void measure_ladder(const run_settings& settings, recorder& sink) {
  const int largest_power = settings.by_effort(27, 28, 30);
  const auto loads = settings.by_effort<std::size_t>(1 << 14, 1 << 15, 1 << 18);
  std::vector<chased_line, counting_allocator<chased_line>> lines((std::size_t{1} << largest_power) /
                                                                  sizeof(chased_line));
  word_stream words = word_stream(settings.seed).fork("ladder");
  const auto record = [&](const label_set& labels, const char* metric, const char* unit, estimate measured) {
    sink.add({.labels = with_labels(labels, {{"experiment", "ladder"}}),
              .metric = metric,
              .unit = unit,
              .value = measured.value,
              .bounds = measured.bounds,
              .kind = result_kind::timing,
              .method = "pointer chasing"});
  };

  std::vector<ladder_rung> ladder;
  for (int half_powers = 24; half_powers <= 2 * largest_power; ++half_powers) {
    const std::size_t bytes = std::size_t{half_powers % 2 == 0 ? 2U : 3U} << (half_powers / 2 - 1);
    const estimate latency = load_latency(std::span(lines).first(bytes / sizeof(chased_line)), loads, words);
    ladder.push_back({static_cast<double>(bytes), latency.value});
    record({{"bytes", bytes}}, "latency", "ns", latency);
  }
  const std::vector<memory_level> levels = find_levels(ladder);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    constexpr double slower_than_any_cache = 50;
    const bool is_memory = i + 1 == levels.size() && levels[i].nanoseconds > slower_than_any_cache;
    const label_set labels{{"level", is_memory ? "memory" : fmt::format("L{}", i + 1)}};
    record(labels, "level_size", "bytes", {levels[i].up_to_bytes});
    record(labels, "level_latency", "ns", {levels[i].nanoseconds});
  }
}

}  // namespace

std::vector<memory_level> find_levels(std::span<const ladder_rung> ladder) {
  constexpr double flat_rise = 1.3;   // over three rungs
  constexpr double level_rise = 2.2;  // less than this is a TLB's step, or a slope, and not a new level
  // Noise only ever adds time, and more memory is never quicker.
  std::vector<ladder_rung> rungs(ladder.begin(), ladder.end());
  for (std::size_t i = rungs.size(); i-- > 1;)
    rungs[i - 1].nanoseconds = std::min(rungs[i - 1].nanoseconds, rungs[i].nanoseconds);

  std::vector<double> plateaus;
  for (std::size_t i = 0; i < rungs.size(); ++i) {
    const bool is_last = i + 1 == rungs.size();
    const bool is_flat = i != 0 && !is_last && rungs[i + 1].nanoseconds <= flat_rise * rungs[i - 1].nanoseconds;
    if ((is_flat || is_last) && (plateaus.empty() || rungs[i].nanoseconds >= level_rise * plateaus.back())) {
      plateaus.push_back(rungs[i].nanoseconds);
    }
  }

  // A level ends at the last rung that is nearer to it than to the next, on a logarithmic scale.
  std::vector<memory_level> levels;
  for (std::size_t i = 0; i < plateaus.size(); ++i) {
    memory_level& level = levels.emplace_back(memory_level{0, plateaus[i]});
    for (const ladder_rung& rung : rungs) {
      if (i + 1 == plateaus.size() || rung.nanoseconds <= std::sqrt(plateaus[i] * plateaus[i + 1]))
        level.up_to_bytes = rung.bytes;
    }
  }
  return levels;
}

std::vector<std::uint32_t> draw_cycle(std::size_t count, word_stream& words) {
  std::vector<std::uint32_t> next(count);
  std::iota(next.begin(), next.end(), 0);
  // Sattolo's shuffle: no entry may stay where it is.
  for (std::size_t i = count; i-- > 1;) std::swap(next[i], next[draw_below(words, i)]);
  return next;
}

step latency_ladder_step(const run_settings& settings) {
  return {"the latency ladder", settings.by_effort(1.0, 2.0, 15.0),
          [settings](recorder& sink) { measure_ladder(settings, sink); }};
}

}  // namespace kwise
