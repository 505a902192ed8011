// The detectors. Each sees only keys and values, and returns true if the claim is now refuted.
#pragma once

#include <bit>
#include <string>

#include "props/check/detectors/tuples.hpp"
#include "props/check/search.hpp"

namespace kwise::check::detail {

/// Runs them all, cheapest and most telling first, until one succeeds, and shrinks its witness.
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

/// The same for all strings of two bytes, or all endings of the shortest string.
bool find_colliding_short_strings(search& hunt);

/// Adds a key's `value` under one more draw to its signature. Two keys get one signature if they always collide or,
/// where the relation is another, if that is the same as it was for their `first` values.
inline std::uint64_t extended_signature(std::uint64_t signature, const pair_relation& relation, uint128 value,
                                        uint128 first) {
  return std::rotl(signature * 0xd6e8feb86659fd93, 29) +
         digest_of(relation.is_equality() ? value : relation.between(value, first));
}

/// A string of each length, against itself with a change in one byte, and against other lengths.
bool find_ignored_bytes(search& hunt);

/// A string of each length whose value is constant, or has dependent or biased bits.
bool find_uneven_lengths(search& hunt);

/// A collision, by solving for it, where the difference of two values is linear over GF(2) in that of the keys.
bool find_linear_collision(search& hunt);

/// A key that is the least of a set too often or too seldom. The sets have up to `size` keys.
bool find_unfair_minimum(search& hunt, const key_view& view, std::size_t size, double milliseconds);
bool find_unfair_minimum(search& hunt, std::vector<subject_key> keys, double milliseconds, const std::string& name);

/// The most draws of `find_rare_collision` at depth 1.
inline constexpr double most_rare_draws = 0x1p26;

/// Collisions among a few keys, in all the draws that the time allows.
bool find_rare_collision(search& hunt, std::span<const subject_key> keys, double milliseconds, const std::string& name);

/// Pairs that agree in the low or the top 8, 16 or 32 bits far more often than chance or the claim would have it.
/// Each event has its `bits`.
std::vector<witness> find_weak_bits(search& hunt);

/// Draws that give the same values, as they must if there are few functions.
bool find_repeated_draws(search& hunt, const key_view& view, std::size_t most_draws, double milliseconds);

}  // namespace kwise::check::detail
