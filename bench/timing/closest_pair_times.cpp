#include "bench/timing/closest_pair_times.hpp"

#include <fmt/format.h>

#include <kwise/tables/closest_pair.hpp>
#include <stdexcept>

#include "bench/machine/paired_times.hpp"
#include "bench/machine/stopwatch.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

void time_closest_pair(std::size_t count, const run_settings& settings, recorder& sink) {
  word_stream words = word_stream(settings.seed).fork("closest-pair").fork(count);
  std::vector<point> points(count);
  for (point& each : points) each = {draw_fraction(words), draw_fraction(words)};
  round_times times;
  repeater repeats(sink);
  std::optional<double> distance;
  while (times.nanoseconds.size() < fewest_rounds) {
    throw_if_interrupted();
    point_pair closest;
    const table_seed seed{words()};
    double seconds = 0;
    repeats.run([&] { seconds = time_pass([&] { closest = closest_pair(points, seed); }); });
    if (distance.value_or(closest.distance) != closest.distance)
      throw std::logic_error("the closest pair changed with the seed");
    distance = closest.distance;
    times.nanoseconds.push_back(seconds * 1e9 / static_cast<double>(count));
  }
  record_times(sink, {{"experiment", "closest-pair"}, {"size", count}}, times, {});
}

}  // namespace

step closest_pair_time_step(std::size_t points, const run_settings& settings) {
  return {fmt::format("the closest pair of {} points", format_size(static_cast<double>(points))),
          static_cast<double>(points * fewest_rounds) * 4e-7,
          [points, settings](recorder& sink) { time_closest_pair(points, settings, sink); }, "closest-pair"};
}

}  // namespace kwise
