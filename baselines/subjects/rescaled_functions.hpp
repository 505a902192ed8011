// A function with another range of values.
#pragma once

#include <kwise/family.hpp>
#include <span>
#include <utility>

#include "baselines/subjects/subject.hpp"

namespace kwise::detail {

/// How a family is cut down: a value v of m becomes floor(v M / m), for M = `max_scaled` + 1, and then its `bits`.
struct narrowing {
  family_spec spec;  ///< of the result
  std::uint64_t max_scaled = 0;
  bit_field bits;
};

template <hash_function Function>
class narrowed_function {
 public:
  narrowed_function(Function wide, const narrowing& how)
      : wide_(std::move(wide)), spec_(how.spec), max_scaled_(how.max_scaled), bits_(how.bits) {}

  [[nodiscard]] family_spec spec() const { return spec_; }
  std::uint64_t operator()(std::string_view bytes) const { return narrowed(wide_(bytes)); }
  std::uint64_t operator()(std::uint64_t key) const {
    require_in_domain(key, spec_.max_key);
    return narrowed(wide_(key));
  }

  void hash_batch(std::span<const std::uint64_t> keys, std::span<std::uint64_t> values) const
    requires requires(const Function function) { function.hash_batch(keys, values); }
  {
    for (const std::uint64_t key : keys) require_in_domain(key, spec_.max_key);
    wide_.hash_batch(keys, values);
    for (std::uint64_t& value : values.first(keys.size())) value = narrowed(value);
  }

  template <class Key, class Visitor>
  void for_each_read(Key key, const Visitor& touch) const {
    if constexpr (requires { wide_.for_each_read(key, touch); }) wide_.for_each_read(key, touch);
  }

 private:
  [[nodiscard]] std::uint64_t narrowed(std::uint64_t value) const {
    return scaled(value) >> bits_.first & low_mask(bits_.width());
  }

  [[nodiscard]] std::uint64_t scaled(std::uint64_t value) const {
    const uint128 product = value * (uint128{max_scaled_} + 1);
    const std::uint64_t wide_range = wide_.spec().max_value + 1;
    if (wide_range == max_scaled_ + 1) return value;
    return wide_range == 0 ? high_word(product) : low_word(product / wide_range);
  }

  Function wide_;
  family_spec spec_;
  std::uint64_t max_scaled_;
  bit_field bits_;
};

/// Whether the top bits of such values would leave more than a millionth of a table's slots without keys.
constexpr bool needs_stretching(const family_spec& spec) {
  const std::uint64_t binary_max = low_mask(spec.output_bits());
  return binary_max - spec.max_value > binary_max >> 20;
}

/// The spec of a function after `stretched_function`, if it needs that.
constexpr family_spec stretched_spec(const family_spec& spec) {
  return needs_stretching(spec) ? family_spec{spec.claimed, spec.max_key} : spec;
}

/// `Function` with its M values spread evenly over 64 bits: v becomes v 2^64 / M, to within 2.
template <hash_function Function>
class stretched_function {
 public:
  /// `narrow` must need stretching.
  explicit stretched_function(Function narrow)
      : narrow_(std::move(narrow)), unused_bits_(64 - narrow_.spec().output_bits()) {
    const std::uint64_t range = (narrow_.spec().max_value + 1) << unused_bits_;
    gain_ = low_word((uint128{0 - range} << 64) / range);
  }

  [[nodiscard]] family_spec spec() const { return stretched_spec(narrow_.spec()); }
  std::uint64_t operator()(std::uint64_t key) const { return stretched(narrow_(key)); }
  std::uint64_t operator()(std::string_view bytes) const { return stretched(narrow_(bytes)); }

  template <class Key>
  void hash_batch(std::span<const Key> keys, std::span<std::uint64_t> values) const
    requires requires(const Function function) { function.hash_batch(keys, values); }
  {
    narrow_.hash_batch(keys, values);
    for (std::uint64_t& value : values.first(keys.size())) value = stretched(value);
  }

 private:
  [[nodiscard]] std::uint64_t stretched(std::uint64_t value) const {
    const std::uint64_t aligned = value << unused_bits_;
    return aligned + high_word(uint128{aligned} * gain_);
  }

  Function narrow_;
  unsigned unused_bits_;
  std::uint64_t gain_ = 0;  // 2^64 / (the aligned range) - 1, as a binary fraction
};

}  // namespace kwise::detail
