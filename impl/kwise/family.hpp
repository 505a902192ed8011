// What a hash family is: a small value type that is drawn from random words and declares what it guarantees.
#pragma once

#include <concepts>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <kwise/draw.hpp>
#include <kwise/word_stream.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

namespace kwise {

enum class claim_kind : std::uint8_t {
  none,              ///< no guarantee is made
  universal,         ///< distinct keys collide with probability at most order / m
  independent,       ///< any `order` distinct keys get independent, uniform values
  pseudorandom,      ///< stands in for a truly random function
  almost_universal,  ///< distinct keys collide with probability at most epsilon
  xor_universal,     ///< the xor of their values is any given number with probability at most epsilon
  delta_universal,   ///< the same for their difference mod m
  min_wise,          ///< each of s keys has the least value with probability (1 ± epsilon) / s
};

struct claim {
  claim_kind kind = claim_kind::none;
  unsigned order = 0;
  /// A formula in n, the longer key's bytes, and m, the number of values. If it is empty, epsilon is 1 / m, or 0 for
  /// `min_wise`. The text must outlive the claim, as a literal does.
  std::string_view epsilon{};

  KWISE_PER_CPU static constexpr claim universal(unsigned c = 1) { return {claim_kind::universal, c}; }
  KWISE_PER_CPU static constexpr claim independent(unsigned k) { return {claim_kind::independent, k}; }
  KWISE_PER_CPU static constexpr claim pseudorandom() { return {claim_kind::pseudorandom, 0}; }
  KWISE_PER_CPU static constexpr claim almost_universal(std::string_view bound) {
    return {claim_kind::almost_universal, 0, bound};
  }
  KWISE_PER_CPU static constexpr claim xor_universal(std::string_view bound = {}) {
    return {claim_kind::xor_universal, 0, bound};
  }
  KWISE_PER_CPU static constexpr claim delta_universal(std::string_view bound = {}) {
    return {claim_kind::delta_universal, 0, bound};
  }
  KWISE_PER_CPU static constexpr claim min_wise(std::string_view bound = {}) {
    return {claim_kind::min_wise, 0, bound};
  }

  KWISE_PER_CPU friend bool operator==(const claim&, const claim&) = default;
};

KWISE_PER_CPU inline std::string to_string(const claim& claimed) {
  const std::string_view bound = claimed.epsilon;
  const std::string within = bound.empty() ? "" : " within " + std::string(bound);
  const std::string_view constant = bound.substr(0, bound.find_first_not_of("0123456789."));
  switch (claimed.kind) {
    case claim_kind::almost_universal:
      return bound.substr(constant.size()) == "/m" ? std::string(constant) + "-universal" : "almost-universal" + within;
    case claim_kind::xor_universal: return "xor-universal" + within;
    case claim_kind::delta_universal: return "delta-universal" + within;
    case claim_kind::min_wise: return "min-wise" + within;
    case claim_kind::universal: return claimed.order == 1 ? "universal" : std::to_string(claimed.order) + "-universal";
    case claim_kind::independent: return std::to_string(claimed.order) + "-independent";
    case claim_kind::pseudorandom: return "pseudorandom";
    case claim_kind::none: break;
  }
  return "no claim";
}

struct family_spec {
  claim claimed;
  std::uint64_t max_key = detail::low_mask(64);
  std::uint64_t max_value = detail::low_mask(64);
  /// The prime p, if values are uniform mod p and therefore only almost uniform in any other range; else 0.
  uint128 modulus = 0;

  [[nodiscard]] KWISE_PER_CPU constexpr unsigned output_bits() const { return detail::bit_width(max_value); }
};

/// One function on integer keys. It throws `std::domain_error` for a key above `spec().max_key`.
template <class Function>
concept hash_function = std::copyable<Function> && requires(const Function function, std::uint64_t key) {
  { function(key) } -> std::same_as<std::uint64_t>;
  { function.spec() } -> std::same_as<family_spec>;
};

struct table_slots {
  std::size_t count = 0;
};

template <class Family>
concept drawable = requires(word_stream& words) {
  { Family::draw(words) } -> std::same_as<Family>;
};

template <class Family>
concept hash_family = hash_function<Family> && drawable<Family>;

/// A function for a table of `slots` slots. A family that can use the number takes it as a second argument of `draw`.
template <class Family, word_source Source>
KWISE_PER_CPU Family draw_for_table(Source& source, std::size_t slots) {
  if constexpr (requires { Family::draw(source, table_slots{slots}); }) {
    return Family::draw(source, table_slots{slots});
  } else {
    return Family::draw(source);
  }
}

/// A function that takes byte strings as they are.
template <class Function>
concept hashes_bytes = requires(const Function function, std::string_view bytes) {
  { function(bytes) } -> std::same_as<std::uint64_t>;
};

/// The value of `key`, moved up so that its top bit is bit 63.
template <class Function, class Key>
[[gnu::always_inline]] inline std::uint64_t left_aligned_value(const Function& function, const Key& key) {
  return function(key) << (64 - function.spec().output_bits());
}

namespace detail::inline KWISE_CPU {

[[noreturn, gnu::cold, gnu::noinline]] inline void throw_key_outside_domain(std::uint64_t key, std::uint64_t max_key) {
  detail::fail<std::domain_error>("key " + std::to_string(key) + " is outside this family's domain, 0 to " +
                                  std::to_string(max_key) + "; use a family that takes 64-bit keys, such as poly5");
}

constexpr void require_in_domain(std::uint64_t key, std::uint64_t max_key) {
  if (key > max_key) throw_key_outside_domain(key, max_key);
}

}  // namespace detail::inline KWISE_CPU
}  // namespace kwise
