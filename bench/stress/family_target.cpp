#include "bench/stress/family_target.hpp"

#include <algorithm>
#include <bit>
#include <kwise/formulas/knuth.hpp>

#include "bench/probes/parallel_rounds.hpp"
#include "bench/probes/probe_census.hpp"
#include "bench/stress/random_keys.hpp"

namespace kwise::detail {

integer_list family_target::values(const key_list& keys, std::size_t draw) const {
  throw_if_interrupted();
  word_stream words = draws_.fork(draw);
  const any_function function = family_.draw_for_slots(words, request_.slots);
  integer_list values(size_of(keys));
  std::visit([&](const auto& list) { function.hash_batch(list, values); }, keys);
  const unsigned unused_bits = 64 - function.spec().output_bits();
  for (std::uint64_t& value : values) value <<= unused_bits;
  return values;
}

std::size_t family_target::slots_for(std::size_t keys) const {
  return keys == request_.keys() ? request_.slots : std::min(request_.slots, std::bit_ceil(2 * keys));
}

double family_target::hit_probes(const key_list& keys, std::size_t draw) const {
  std::vector<std::uint32_t> at_home(slots_for(size_of(keys)));
  const int bits_below_home = 64 - std::countr_zero(at_home.size());
  for (const std::uint64_t value : values(keys, draw)) ++at_home[value >> bits_below_home];
  return settle_homes(at_home).hit_probes;
}

double family_target::cost(const key_list& keys, std::size_t draw) const {
  return hit_probes(keys, draw) / linear_probing_hit_probes(slots_for(size_of(keys)), size_of(keys));
}

key_list family_target::nearest(const key_list& pool, std::size_t count, std::size_t draw) const {
  // Nearness is by xor: keys that share their top bits stay in one stretch whether a seed is added or xored.
  const integer_list placed = values(pool, draw);
  std::vector<std::pair<std::uint64_t, std::size_t>> distances(placed.size() - 1);
  for (std::size_t i = 1; i < placed.size(); ++i) distances[i - 1] = {placed[i] ^ placed[0], i};
  const auto end = distances.begin() + static_cast<std::ptrdiff_t>(count);
  std::ranges::nth_element(distances, end);
  std::sort(distances.begin(), end);
  return std::visit(
      [&]<class List>(const List& list) {
        List kept(count);
        for (std::size_t i = 0; i < count; ++i) kept[i] = list[distances[i].second];
        return key_list(std::move(kept));
      },
      pool);
}

std::vector<double> family_target::over_draws(std::size_t count,
                                              const std::function<double(std::size_t)>& probes) const {
  std::vector<double> sample(count);
  run_rounds(count, threads_for(8 * request_.slots),
             [&](std::size_t draw, unsigned /*thread*/) { sample[draw] = probes(draw); });
  throw_if_interrupted();
  return sample;
}

std::vector<double> family_target::sample(const key_list& keys, std::size_t count) const {
  return over_draws(count, [&](std::size_t draw) { return hit_probes(keys, draw); });
}

std::vector<double> family_target::random_sample(std::size_t count) const {
  const word_stream keys = draws_.fork("random keys");
  return over_draws(count, [&](std::size_t draw) {
    return hit_probes(random_keys_for(request_, family_.spec.max_key, keys.fork(draw)), draw);
  });
}

}  // namespace kwise::detail
