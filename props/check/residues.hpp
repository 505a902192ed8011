// Arithmetic mod a number that is only known at run time.
#pragma once

#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <optional>
#include <vector>

namespace kwise::check::detail {

using kwise::detail::bit_width;
using kwise::detail::high_word;
using kwise::detail::low_mask;
using kwise::detail::low_word;

uint128 common_divisor(uint128 a, uint128 b);

/// The inverse of `value` mod `prime`.
std::uint64_t inverse_mod(std::uint64_t value, std::uint64_t prime);

/// Miller-Rabin to the first 16 prime bases. It never calls a prime composite.
bool is_prime(uint128 number);

/// The distinct prime factors in increasing order. Above 2^64, large ones may be missing.
std::vector<uint128> prime_factors(uint128 number);

/// Coefficients that make the first few `columns` sum to 0 mod `prime`, the last of them being 1. Nothing if the
/// columns are linearly independent.
std::optional<std::vector<std::uint64_t>> dependency_mod(std::vector<std::vector<std::uint64_t>> columns,
                                                         std::uint64_t prime);

}  // namespace kwise::check::detail
