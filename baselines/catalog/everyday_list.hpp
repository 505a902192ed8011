// The hashes in everyday use, as types. Unlike those of family_list.hpp, they are compiled into no table, and a report
// takes one only if it is named.
#pragma once

#include <string_view>

#include "baselines/catalog/home_rule.hpp"
#include "baselines/practical/everyday_family.hpp"
#include "baselines/practical/integer_hashes.hpp"
#include "baselines/practical/string_hashes.hpp"

namespace kwise {

template <hash_family Family>
struct named_everyday {
  using type = Family;
  std::string_view name;
  std::string_view summary;
  home_rule home;  ///< that of its own table; the low bits if it has none
  bool is_for_strings = false;
};

/// Calls `visit(named_everyday<F>)` for each hash F.
template <class Visit>
void for_each_everyday_hash(Visit&& visit) {
  using namespace detail::everyday;
  constexpr home_rule top{};
  constexpr home_rule low{home_end::low};
  constexpr std::uint64_t word = detail::low_mask(64);
  constexpr std::uint64_t half_word = detail::low_mask(32);
  constexpr std::uint64_t page_address = detail::low_mask(35) << 12;
  constexpr std::uint64_t table_seed_bits = detail::low_mask(5) << 6;
  visit(named_everyday<everyday_family<identity>>{"identity", "libstdc++'s std::hash: the key itself", low});
  visit(named_everyday<everyday_family<fibonacci>>{"fibonacci", "Fibonacci hashing: x times 2^64 / phi", top});
  visit(named_everyday<everyday_family<java>>{"java", "OpenJDK 17's HashMap on a Long", low});
  visit(named_everyday<everyday_family<fxhash1>>{"fxhash1", "FxHash of rustc-hash 1.1: one product", low});
  visit(named_everyday<everyday_family<fxhash2>>{"fxhash2", "FxHash of rustc-hash 2.1: one product, rotated", low});
  visit(named_everyday<everyday_family<abseil_2022, page_address>>{
      "absl-2022", "Abseil 20220623: one fold of x + an address", {home_end::low, 7}});
  visit(named_everyday<everyday_family<abseil_2026, table_seed_bits>>{
      "absl-2026", "Abseil 20260817 without CRC instructions: one fold of x xor 5 random bits", low});
  visit(named_everyday<everyday_family<boost_xmx>>{"boost-xmx", "Boost 1.81's flat map: xorshift, product, xorshift",
                                                   top});
  visit(named_everyday<everyday_family<boost_mulx>>{"boost-mulx", "Boost 1.86's flat map: one fold", top});
  visit(named_everyday<everyday_family<foldhash, word, word>>{
      "foldhash", "foldhash 0.2 (fast): one fold, both factors seeded", low});
  visit(named_everyday<everyday_family<crc32c, half_word>>{"crc32c", "CRC-32C from a random start", low});
  visit(named_everyday<everyday_family<murmur3_finalizer, word>>{"fmix64", "MurmurHash3's finalizer on x xor a seed",
                                                                 low});
  visit(named_everyday<everyday_family<fnv1a>>{"fnv1a", "FNV-1a of 64 bits, for strings", low, true});
  visit(named_everyday<everyday_family<murmur3, half_word>>{
      "murmur3", "MurmurHash3_x86_32 with a random seed, for strings", low, true});
  visit(named_everyday<everyday_family<wyhash, word>>{
      "wyhash", "wyhash, final version 1, with a random seed, for strings", low, true});
}

}  // namespace kwise
