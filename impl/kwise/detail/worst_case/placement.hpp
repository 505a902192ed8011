// What a worst-case family draws: how many of its stored keys have their home in each slot, and the home of its query
// key. Dealing the homes to the keys in a uniform order makes that a hash function. Any other key is hashed uniformly.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/draw.hpp>
#include <optional>
#include <stdexcept>
#include <vector>

namespace kwise::detail::worst_case {

/// Nothing for a plain draw. A family's strata divide its outcomes by where its rare, costly event happens: the mean
/// of any cost is the sum, over the strata, of the mean of weight × cost.
using stratum_choice = std::optional<std::size_t>;

struct placement {
  std::vector<std::uint32_t> keys_at_home;
  std::uint64_t query_slot = 0;
  double weight = 1;
};

inline constexpr std::uint64_t max_slots = std::uint64_t{1} << 31;

/// The depth of the binary tree whose leaves are the slots.
inline unsigned depth_for(std::uint64_t slots) {
  if (slots < 2 || slots > max_slots || !std::has_single_bit(slots)) {
    fail<std::invalid_argument>("a worst-case family needs a power of two of slots, from 2 to 2^31");
  }
  return static_cast<unsigned>(std::countr_zero(slots));
}

/// The home slot of each stored key.
template <word_source Source>
std::vector<std::uint64_t> deal_homes(const placement& placed, Source& source) {
  std::vector<std::uint64_t> homes;
  for (std::size_t slot = 0; slot < placed.keys_at_home.size(); ++slot) {
    homes.insert(homes.end(), placed.keys_at_home[slot], slot);
  }
  shuffle(homes, source);
  return homes;
}

}  // namespace kwise::detail::worst_case
