#include "bench/machine/latency_ladder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <kwise/draw.hpp>
#include <numeric>

#include "bench/machine/paired_times.hpp"
#include "bench/machine/stopwatch.hpp"
#include "support/counting_allocator.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

struct alignas(detail::cache_line_bytes) chased_line {
  const chased_line* next;
};

[[gnu::noinline]] const chased_line* chase(const chased_line* line, std::size_t loads) {
  for (std::size_t i = 0; i < loads; ++i) line = line->next;
  return line;
}

estimate load_latency(std::span<chased_line> lines, std::size_t loads, word_stream& words, repeater& repeats) {
  const std::vector<std::uint32_t> cycle = draw_cycle(lines.size(), words);
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i].next = &lines[cycle[i]];
  // One lap settles the caches; past any cache's size, part of a lap does.
  const chased_line* line = chase(lines.data(), std::min(lines.size(), 16 * loads));
  std::vector<double> nanoseconds;
  while (nanoseconds.size() < fewest_rounds) {
    throw_if_interrupted();
    double seconds = 0;
    repeats.run([&] { seconds = time_pass([&] { line = chase(line, loads); }); });
    nanoseconds.push_back(seconds * 1e9 / static_cast<double>(loads));
  }
  return median_of(nanoseconds);
}

std::vector<memory_level> measure_ladder(const run_settings& settings, recorder& sink) {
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
  repeater repeats(sink);
  for (int half_powers = 24; half_powers <= 2 * largest_power; ++half_powers) {
    const std::size_t bytes = std::size_t{half_powers % 2 == 0 ? 2U : 3U} << (half_powers / 2 - 1);
    const estimate latency = load_latency(std::span(lines).first(bytes / sizeof(chased_line)), loads, words, repeats);
    ladder.push_back({static_cast<double>(bytes), latency.value});
    record({{"bytes", bytes}}, "latency", "ns", latency);
  }
  std::vector<memory_level> levels = find_levels(ladder);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const label_set labels{{"level", levels[i].is_main_memory() ? "memory" : fmt::format("L{}", i + 1)}};
    record(labels, "level_size", "bytes", {levels[i].up_to_bytes});
    record(labels, "level_latency", "ns", {levels[i].nanoseconds});
  }
  return levels;
}

}  // namespace

std::vector<memory_level> find_levels(std::span<const ladder_rung> ladder) {
  constexpr double flat_rise = 1.6;   // over three rungs; a cache that other machines share is a slope
  constexpr double level_rise = 2.2;  // less than this is a TLB's step, or a slope, and not a new level
  // Noise only ever adds time, and more memory is never quicker.
  std::vector<ladder_rung> rungs(ladder.begin(), ladder.end());
  for (std::size_t i = rungs.size(); i-- > 1;)
    rungs[i - 1].nanoseconds = std::min(rungs[i - 1].nanoseconds, rungs[i].nanoseconds);

  std::vector<memory_level> levels;
  for (std::size_t i = 1; i < rungs.size() && (levels.empty() || !levels.back().is_main_memory()); ++i) {
    const bool is_flat = i + 1 == rungs.size() || rungs[i + 1].nanoseconds <= flat_rise * rungs[i - 1].nanoseconds;
    if (is_flat && (levels.empty() || rungs[i].nanoseconds >= level_rise * levels.back().nanoseconds)) {
      levels.push_back({rungs.back().bytes, rungs[i].nanoseconds});
    }
  }
  // A level ends at the last rung that is nearer to it than to the next, on a logarithmic scale.
  for (std::size_t i = 0; i + 1 < levels.size(); ++i) {
    const double midway = std::sqrt(levels[i].nanoseconds * levels[i + 1].nanoseconds);
    for (const ladder_rung& rung : rungs) {
      if (rung.nanoseconds <= midway) levels[i].up_to_bytes = rung.bytes;
    }
  }
  return levels;
}

std::size_t slots_within(std::span<const memory_level> levels, std::size_t level, double slot_bytes) {
  const double above = level == 0 ? levels[0].up_to_bytes / 16 : levels[level - 1].up_to_bytes;
  const double middle = levels[level].is_main_memory() ? 4 * above : std::sqrt(above * levels[level].up_to_bytes);
  const std::size_t slots = std::bit_ceil(static_cast<std::size_t>(middle / slot_bytes));
  const bool fits =
      levels[level].is_main_memory() || static_cast<double>(slots) * slot_bytes <= levels[level].up_to_bytes;
  return fits ? slots : slots / 2;
}

std::vector<std::uint32_t> draw_cycle(std::size_t count, word_stream& words) {
  std::vector<std::uint32_t> next(count);
  std::iota(next.begin(), next.end(), 0);
  // Sattolo's shuffle: no entry may stay where it is.
  for (std::size_t i = count; i-- > 1;) std::swap(next[i], next[draw_below(words, i)]);
  return next;
}

step latency_ladder_step(const run_settings& settings, std::shared_ptr<std::vector<memory_level>> found) {
  return {"the latency ladder", settings.by_effort(1.0, 2.0, 15.0),
          [settings, found = std::move(found)](recorder& sink) {
            std::vector<memory_level> levels = measure_ladder(settings, sink);
            if (found) *found = std::move(levels);
          },
          "", cache_role::measures};
}

}  // namespace kwise
