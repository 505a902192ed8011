// How a table turns its keys into hash values, and where its function comes from.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/families/string_hash.hpp>
#include <kwise/family.hpp>
#include <kwise/observer.hpp>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace kwise {

template <class Key>
concept integer_key = (std::integral<Key> || std::is_enum_v<Key>)&&sizeof(Key) <= sizeof(std::uint64_t);

template <class Key>
concept string_key = std::is_class_v<Key> && std::convertible_to<const Key&, std::string_view>;

template <class Key>
concept table_key = integer_key<Key> || string_key<Key>;

/// What lookups take: any string can be looked up without building a `Key`.
template <table_key Key>
using key_view = std::conditional_t<string_key<Key>, std::string_view, Key>;

/// Makes a table repeatable: the same seed and the same operations give the same layout on every machine.
struct table_seed {
  std::uint64_t value;
};

/// The key's bits, padded with zeros, so that a negative 32-bit key stays within a 32-bit domain.
template <integer_key Key>
constexpr std::uint64_t key_word(Key key) {
  return static_cast<std::uint64_t>(key) & detail::low_mask(8 * sizeof(Key));
}

namespace detail {

inline word_stream& thread_entropy() {
  thread_local word_stream words = word_stream::from_entropy();
  return words;
}

/// A table's current function, and the rule for its next one.
///
/// A table takes a new function with each new array. If it kept one, then filling a small table in the iteration
/// order of a large one with the same function would pile all keys into one run, and take quadratic time.
template <table_key Key, kwise::hash_function Family>
class key_hasher {
  enum class origin : std::uint8_t { entropy, seed, pinned };

 public:
  using function_type = std::conditional_t<string_key<Key>, string_capable<Family>, Family>;

  key_hasher()
    requires drawable<Family>
      : function_(function_type::draw(thread_entropy())) {}

  explicit key_hasher(table_seed seed)
    requires drawable<Family>
      : key_hasher(seed, 0) {}

  explicit key_hasher(function_type pinned) : function_(std::move(pinned)), origin_(origin::pinned) {}

  /// The hasher for a new array of `slots` slots.
  [[nodiscard]] key_hasher for_array(std::size_t slots) const {
    if constexpr (drawable<Family>) {
      if (origin_ == origin::entropy) return key_hasher();
      if (origin_ == origin::seed) return key_hasher(table_seed{seed_}, slots);
    }
    return *this;
  }

  [[nodiscard]] const function_type& function() const { return function_; }

  /// The key's value with its top bit at bit 63.
  std::uint64_t operator()(key_view<Key> key) const {
    if constexpr (string_key<Key>) {
      return left_aligned_value(function_, key);
    } else {
      return left_aligned_value(function_, key_word(key));
    }
  }

  /// The same, and tells `observer` what memory the function reads.
  template <table_observer Observer>
  std::uint64_t operator()(key_view<Key> key, const Observer& observer) const {
    const std::uint64_t value = (*this)(key);
    if constexpr (is_observed<Observer>) {
      const auto touch = [&observer](const void* address, std::size_t bytes) { observer.touch(address, bytes); };
      if constexpr (integer_key<Key> && requires { function_.for_each_read(std::uint64_t{}, touch); }) {
        function_.for_each_read(key_word(key), touch);
      } else if constexpr (requires { function_.for_each_read(key, touch); }) {
        function_.for_each_read(key, touch);
      } else if constexpr (requires { function_.for_each_read(function_.key_of(key), touch); }) {
        function_.for_each_read(function_.key_of(key), touch);
      }
    }
    return value;
  }

  /// values[i] = (*this)(key_at(i)), with the function's batch call if it has one.
  template <std::invocable<std::size_t> KeyAt>
  void hash_block(KeyAt key_at, std::span<std::uint64_t> values) const {
    if constexpr (has_batch && (integer_key<Key> || !hashes_bytes<Family>)) {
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
  static constexpr bool has_batch =
      requires(const function_type function, std::span<std::uint64_t> words) { function.hash_batch(words, words); };

  void hash_words(std::span<const std::uint64_t> words, std::span<std::uint64_t> values) const {
    function_.hash_batch(words, values);
    if (const unsigned unused_bits = 64 - function_.spec().output_bits(); unused_bits != 0) {
      for (std::uint64_t& value : values) value <<= unused_bits;
    }
  }

  key_hasher(table_seed seed, std::size_t slots)
      : function_([&] {
          word_stream words(seed.value, slots);
          return function_type::draw(words);
        }()),
        seed_(seed.value),
        origin_(origin::seed) {}

  [[nodiscard]] std::uint64_t word_of(key_view<Key> key) const {
    if constexpr (string_key<Key>) {
      return function_.key_of(key);
    } else {
      return key_word(key);
    }
  }

  function_type function_;
  std::uint64_t seed_ = 0;
  origin origin_ = origin::entropy;
};

}  // namespace detail
}  // namespace kwise
