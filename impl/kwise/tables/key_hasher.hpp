// How a table turns its keys into hash values, and where its function comes from.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/key_digits.hpp>
#include <kwise/detail/thread_entropy.hpp>
#include <kwise/families/string_hash.hpp>
#include <kwise/family.hpp>
#include <kwise/keys.hpp>
#include <kwise/observer.hpp>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace kwise {

/// Makes a table repeatable: the same seed and the same operations give the same layout on every machine.
struct table_seed {
  std::uint64_t value;
};

namespace detail::inline KWISE_CPU {

/// Asks for a hasher that draws nothing until its table has an array.
struct undrawn {};

/// Stands in for a `std::optional` that is never empty, without the room for its flag.
template <class Function>
struct always_present {
  Function function = Function::blank();

  [[nodiscard]] bool has_value() const { return true; }
  const Function& operator*() const { return function; }
};

/// A table's current function, and the rule for its next one.
///
/// A table takes a new function with each new array. If it kept one, then filling a small table in the iteration
/// order of a large one with the same function would pile all keys into one run, and take quadratic time.
template <class Key, kwise::hash_function Family>
class key_hasher {
  enum class origin : std::uint8_t { entropy, seed, pinned };

  static constexpr bool is_word = word_key<std::remove_cv_t<Key>>;
  static constexpr bool is_text = text_key<Key>;
  /// The family sees a word: the key itself, or what a universal reduction makes of it.
  static constexpr bool hashes_words = !is_text || !hashes_bytes<Family>;

 public:
  using function_type = std::conditional_t<is_word || !hashes_words, Family, with_strings<Family>>;

  explicit key_hasher(undrawn /*tag*/, std::optional<table_seed> seed = {})
    requires drawable<Family>
      : seed_(seed.value_or(table_seed{0}).value), origin_(seed ? origin::seed : origin::entropy) {}

  key_hasher()
    requires drawable<Family>
      : key_hasher(key_hasher(undrawn()).for_array(0)) {}

  explicit key_hasher(table_seed seed)
    requires drawable<Family>
      : key_hasher(key_hasher(undrawn(), seed).for_array(0)) {}

  explicit key_hasher(function_type pinned) : function_{std::move(pinned)}, origin_(origin::pinned) {}

  /// The hasher for a new array of `slots` slots.
  [[nodiscard]] key_hasher for_array(std::size_t slots) const {
    if constexpr (drawable<Family>) {
      if (origin_ == origin::entropy) return {draw_for_table<function_type>(thread_entropy(), slots), *this};
      if (origin_ == origin::seed) {
        word_stream words(seed_, slots);
        return {draw_for_table<function_type>(words, slots), *this};
      }
    }
    return *this;
  }

  /// A family may offer `blank()`, a function that costs nothing to make. An undrawn hasher then holds that, which
  /// spares every lookup a test.
  [[nodiscard]] bool can_hash() const { return function_.has_value(); }

  /// This and all below need `can_hash()`.
  [[nodiscard]] const function_type& function() const { return *function_; }

  /// The key's value with its top bit at bit 63.
  [[gnu::always_inline]] std::uint64_t operator()(key_view<Key> key) const {
    if constexpr (hashes_words) {
      return left_aligned_value(family(), word_of(key));
    } else {
      return left_aligned_value(function(), std::string_view(key));
    }
  }

  /// The same, and tells `observer` what memory the function reads.
  template <table_observer Observer>
  [[gnu::always_inline]] std::uint64_t operator()(key_view<Key> key, const Observer& observer) const {
    const std::uint64_t value = (*this)(key);
    if constexpr (is_observed<Observer>) {
      const auto touch = [&observer](const void* address, std::size_t bytes) { observer.touch(address, bytes); };
      if constexpr (hashes_words) {
        if constexpr (requires { family().for_each_read(std::uint64_t{}, touch); })
          family().for_each_read(word_of(key), touch);
      } else if constexpr (requires { function().for_each_read(key, touch); }) {
        function().for_each_read(key, touch);
      } else if constexpr (requires { function().for_each_read(function().key_of(key), touch); }) {
        function().for_each_read(function().key_of(key), touch);
      }
    }
    return value;
  }

  /// The same in its top 56 bits, which some families can give sooner.
  template <table_observer Observer>
  [[nodiscard, gnu::always_inline]] std::uint64_t leading_bits(key_view<Key> key, const Observer& observer) const {
    // A class that derives from such a family may have changed its values.
    if constexpr (hashes_words && requires {
                    { &Family::leading_bits } -> std::same_as<std::uint64_t (Family::*)(std::uint64_t) const>;
                  }) {
      return family().leading_bits(word_of(key));
    } else {
      return (*this)(key, observer);
    }
  }

  /// values[i] = (*this)(key_at(i)), with the function's batch call if it has one.
  template <std::invocable<std::size_t> KeyAt>
  void hash_block(KeyAt key_at, std::span<std::uint64_t> values) const {
    if constexpr (has_batch && hashes_words) {
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = word_of(key_at(i));
      hash_words(values, values);
    } else {
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = (*this)(key_at(i));
    }
  }

  void hash_block(std::span<const Key> keys, std::span<std::uint64_t> values) const {
    if constexpr (has_batch && std::same_as<Key, std::uint64_t>) {
      hash_words(keys, values);
    } else {
      hash_block([keys](std::size_t i) -> const Key& { return keys[i]; }, values);
    }
  }

 private:
  static constexpr bool has_blank = requires {
    { Family::blank() } -> std::same_as<Family>;
  };
  static constexpr bool has_batch =
      requires(const Family function, std::span<std::uint64_t> words) { function.hash_batch(words, words); };

  key_hasher(function_type function, const key_hasher& rule)
      : function_{std::move(function)}, seed_(rule.seed_), origin_(rule.origin_) {}

  [[nodiscard]] const Family& family() const { return *function_; }

  void hash_words(std::span<const std::uint64_t> words, std::span<std::uint64_t> values) const {
    family().hash_batch(words, values);
    if (const unsigned unused_bits = 64 - family().spec().output_bits(); unused_bits != 0) {
      for (std::uint64_t& value : values) value <<= unused_bits;
    }
  }

  [[nodiscard, gnu::always_inline]] std::uint64_t word_of(key_view<Key> key) const {
    if constexpr (is_word) {
      return key_word(key);
    } else if constexpr (is_text) {
      return function().key_of(key);
    } else {
      return function().reduction().of_digits([&key](auto& take) { for_each_digit(key, take); });
    }
  }

  std::conditional_t<has_blank, always_present<function_type>, std::optional<function_type>> function_;
  std::uint64_t seed_ = 0;
  origin origin_ = origin::entropy;
};

}  // namespace detail::inline KWISE_CPU
}  // namespace kwise
