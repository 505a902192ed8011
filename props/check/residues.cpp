#include "props/check/residues.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace kwise::check::detail {
namespace {

constexpr std::array<unsigned, 16> first_primes{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53};

uint128 sum_mod(uint128 a, uint128 b, uint128 modulus) { return a >= modulus - b ? a - (modulus - b) : a + b; }

uint128 product_mod(uint128 a, uint128 b, uint128 modulus) {
  if (high_word(modulus) == 0) return a * b % modulus;
  uint128 product = 0;
  for (; b != 0; b >>= 1, a = sum_mod(a, a, modulus)) {
    if ((b & 1) != 0) product = sum_mod(product, a, modulus);
  }
  return product;
}

uint128 power_mod(uint128 base, uint128 exponent, uint128 modulus) {
  uint128 power = 1;
  for (base %= modulus; exponent != 0; exponent >>= 1, base = product_mod(base, base, modulus)) {
    if ((exponent & 1) != 0) power = product_mod(power, base, modulus);
  }
  return power;
}

/// Pollard's rho. 1 if it gives up.
uint128 proper_divisor(uint128 composite) {
  for (const unsigned prime : first_primes) {
    if (composite % prime == 0) return prime;
  }
  std::size_t steps_left = high_word(composite) == 0 ? 1 << 21 : 1 << 14;
  for (unsigned addend = 1; steps_left != 0; ++addend) {
    const auto step = [&](uint128 x) { return sum_mod(product_mod(x, x, composite), addend % composite, composite); };
    uint128 slow = 2;
    uint128 fast = 2;
    uint128 divisor = 1;
    for (; divisor == 1 && steps_left != 0; --steps_left) {
      slow = step(slow);
      fast = step(step(fast));
      divisor = common_divisor(slow > fast ? slow - fast : fast - slow, composite);
    }
    if (divisor != composite) return divisor;
  }
  return 1;
}

}  // namespace

uint128 common_divisor(uint128 a, uint128 b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a;
}

std::uint64_t inverse_mod(std::uint64_t value, std::uint64_t prime) {
  return low_word(power_mod(value, prime - 2, prime));
}

bool is_prime(uint128 number) {
  if (number < 2) return false;
  for (const unsigned prime : first_primes) {
    if (number % prime == 0) return number == prime;
  }
  uint128 odd_part = number - 1;
  while (odd_part % 2 == 0) odd_part /= 2;
  return std::ranges::all_of(first_primes, [&](unsigned base) {
    uint128 power = power_mod(base, odd_part, number);
    if (power == 1) return true;
    for (uint128 exponent = odd_part; exponent != number - 1; exponent *= 2) {
      if (power == number - 1) return true;
      power = product_mod(power, power, number);
    }
    return false;
  });
}

std::vector<uint128> prime_factors(uint128 number) {
  std::vector<uint128> factors;
  for (std::vector<uint128> pending{number}; !pending.empty();) {
    const uint128 part = pending.back();
    pending.pop_back();
    if (part < 2) continue;
    if (is_prime(part)) {
      factors.push_back(part);
    } else if (const uint128 divisor = proper_divisor(part); divisor != 1) {
      pending.insert(pending.end(), {divisor, part / divisor});
    }
  }
  std::ranges::sort(factors);
  factors.erase(std::unique(factors.begin(), factors.end()), factors.end());
  return factors;
}

std::optional<std::vector<std::uint64_t>> dependency_mod(std::vector<std::vector<std::uint64_t>> columns,
                                                         std::uint64_t prime) {
  std::vector<std::size_t> pivot_rows;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    // Below its own rows, a column records which of the original columns it is made of.
    std::vector<std::uint64_t>& column = columns[at];
    const std::size_t rows = column.size();
    for (std::uint64_t& entry : column) entry %= prime;
    column.resize(rows + columns.size());
    column[rows + at] = 1;
    for (std::size_t earlier = 0; earlier < at; ++earlier) {
      const std::uint64_t factor = (prime - column[pivot_rows[earlier]]) % prime;
      for (std::size_t row = 0; row < column.size(); ++row) {
        column[row] = low_word((column[row] + uint128{factor} * columns[earlier][row]) % prime);
      }
    }
    const auto pivot = std::ranges::find_if(column, [](std::uint64_t entry) { return entry != 0; });
    pivot_rows.push_back(static_cast<std::size_t>(pivot - column.begin()));
    if (pivot_rows.back() >= rows) return std::vector(column.data() + rows, column.data() + rows + at + 1);
    const std::uint64_t scale = inverse_mod(*pivot, prime);
    for (std::uint64_t& entry : column) entry = low_word(uint128{entry} * scale % prime);
  }
  return std::nullopt;
}

}  // namespace kwise::check::detail
