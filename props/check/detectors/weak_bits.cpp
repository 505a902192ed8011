// A table uses only some bits of a value, and a claim about collisions of the whole value says nothing about those.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "props/check/detectors/detectors.hpp"
#include "props/check/detectors/race.hpp"

namespace kwise::check::detail {

std::vector<witness> find_weak_bits(search& hunt) {
  constexpr double far_worse = 16;
  const subject_spec& spec = hunt.spec();
  const unsigned bits = spec.output_bits();
  if (bits <= 8) return {};
  const std::vector<tuple_list> lists{integer_pairs(key_views(spec)[0], spec, hunt.source().fresh_stream()),
                                      string_pairs(spec)};
  const double of_whole = is_about_pairs(hunt.claimed()) ? epsilon_range(hunt.claimed(), spec).second : 0;
  const race_rules rules{
      "collisions in some bits", race_kind::collisions, {{.draws = 32, .milliseconds = 20}, {16, 1024, 3}}};

  std::vector<witness> found;
  for (const bool is_low : {true, false}) {
    for (const unsigned width : {8U, 16U, 32U}) {
      const double rate = far_worse * std::max(of_whole, std::ldexp(1.0, -static_cast<int>(width)));
      if (width >= bits || rate > 0.5) continue;
      const bit_field field{is_low ? 0 : bits - width, is_low ? width : bits};
      const auto part = part_of(hunt.source().box(), field);
      sampler source = hunt.source().of(*part);
      const std::string bound = fmt::format("{}", rate);
      search within(source, claim::almost_universal(bound), hunt.chosen());
      if (std::ranges::none_of(lists, [&](const tuple_list& pairs) { return run_race(within, pairs, rules); }))
        continue;
      // The whole values may collide as often, under a claim that allows it.
      const witness& weak = *within.found();
      const evidence whole = hunt.source().measure(weak.happening, claim::universal(), weak.seen.draws);
      if (2 * whole.frequency() > weak.seen.frequency()) continue;
      found.push_back(weak);
      found.back().happening.bits = field;
    }
  }
  return found;
}

}  // namespace kwise::check::detail
