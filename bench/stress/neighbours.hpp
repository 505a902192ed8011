// Keys that land together. Where a seed only adds to a value or xors it, they do so under every seed.
#pragma once

#include <array>

#include "bench/stress/stress_target.hpp"

namespace kwise::detail {

/// Pools are the multiples of 2 to each of these. Low bits that are all zero keep a short seed out of the way of the
/// key's own bits, and hold the low half of a product still.
inline constexpr std::array<unsigned, 6> pool_shifts{0, 8, 16, 24, 32, 40};

/// Of key_at(1) to key_at(`size`), about one in `one_in`: those that land nearest to key_at(0) under `draw`. It is
/// never fewer than size / one_in, unless the target gives up, and then it is none.
template <class Key>
std::vector<Key> neighbours_in(const search_scope& scope, const std::function<Key(std::uint64_t)>& key_at,
                               std::uint64_t size, std::size_t one_in, std::size_t draw);

}  // namespace kwise::detail
