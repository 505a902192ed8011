// A static table with one level: n keys in n^2 slots, under a function that has no collision on them.
//
// A universal family expects fewer than 1/2 colliding pairs there, so at most 2 functions are tried on average. Every
// lookup is one probe. static_table.hpp has the constructors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/tables/static_table.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kwise {

namespace detail::inline KWISE_CPU {

template <table_key Key, kwise::hash_function Family>
class one_level_index {
 public:
  static constexpr std::size_t max_keys = std::size_t{1} << 15;

  template <class Allocator>
  one_level_index(std::span<const key_view<Key>> keys, const function_source<Key, Family>& draw,
                  const Allocator& /*allocator*/)
      : hasher_(draw()), build_{.tries = 1, .slots = keys.size() * keys.size()} {
    std::vector<std::uint32_t> scratch;
    for (; !separates(hasher_, keys, build_.slots, scratch); ++build_.tries) {
      if (build_.tries == max_perfect_tries) detail::fail<no_perfect_function>();
      hasher_ = key_hasher<Key, Family>(draw());
    }
  }

  [[nodiscard]] const perfect_build& build() const { return build_; }

  template <table_observer Observer>
  [[nodiscard]] std::optional<std::size_t> slot_of(key_view<Key> key, const Observer& observer) const {
    return scale_to_slots(hasher_(key, observer), hasher_.function().spec(), build_.slots);
  }

 private:
  key_hasher<Key, Family> hasher_;
  perfect_build build_;
};

}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, hash_function Family = multiply_add_shift,
          class Allocator = std::allocator<std::pair<const Key, Value>>, table_observer Observer = no_observer>
using quadratic_table =
    detail::static_table<detail::one_level_index<Key, Family>, Key, Value, Family, Allocator, Observer>;

}  // namespace kwise
