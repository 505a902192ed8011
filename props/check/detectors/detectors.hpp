// The detectors. Each sees only keys and values, and returns true if the claim is now refuted.
#pragma once

#include <string>

#include "props/check/detectors/tuples.hpp"
#include "props/check/search.hpp"

namespace kwise::check::detail {

/// Runs them all, cheapest and most telling first, until one succeeds.
bool run_detectors(search& hunt, std::span<const subject_key> suspects);

/// Bits of a tuple's values whose xor is the same under every draw.
bool find_bit_dependency(search& hunt, const tuple_list& tuples, double milliseconds, const std::string& name,
                         const mixer* undone = nullptr);

/// A linear relation among a tuple's values, mod a prime that the range or the modulus suggests.
bool find_modular_dependency(search& hunt, const key_view& view);

/// Any few keys of a pool whose whole values xor to a constant, by meeting in the middle.
bool find_xor_relation(search& hunt, std::vector<subject_key> pool, const std::string& name);

/// The same for square grids on two characters.
bool find_xor_relation_in_grids(search& hunt, const key_view& view);

/// Keys on demand, as pools run to millions.
struct key_pool {
  std::size_t size = 0;
  std::function<subject_key(std::size_t)> key;
};

/// Any two keys of a pool that collide often, by looking for equal values under a few draws.
bool find_colliding_keys(search& hunt, const key_pool& pool, double milliseconds, const std::string& name);

/// The same for pools of sparse keys, of keys that span every period, and of random keys.
bool find_colliding_keys_in_pools(search& hunt, const key_view& view);

/// Draws that give the same values, as they must if there are few functions.
bool find_repeated_draws(search& hunt, const key_view& view, std::size_t most_draws, double milliseconds);

}  // namespace kwise::check::detail
