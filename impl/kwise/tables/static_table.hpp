// What the two perfect tables share: the search for a function without collisions, and the table around an index.
//
// An `Index` is built from the keys and a way to draw functions. It gives each key a slot of its own, and any other key
// some slot or none.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <kwise/detail/tables/marked_slots.hpp>
#include <kwise/detail/tables/scale_to_slots.hpp>
#include <kwise/detail/tables/table_interface.hpp>
#include <kwise/observer.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <kwise/word_stream.hpp>
#include <optional>
#include <ranges>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace kwise {

/// What building a perfect table took.
struct perfect_build {
  std::size_t tries = 0;            ///< functions tried on all the keys, the last of which was kept
  std::size_t slots = 0;            ///< places for elements
  std::size_t buckets = 0;          ///< the size of the first level; this and the rest are 0 with one level
  std::size_t colliding_pairs = 0;  ///< pairs of keys that share a bucket
  std::size_t shared_buckets = 0;   ///< buckets of two keys or more
  std::size_t bucket_tries = 0;     ///< functions tried on those buckets, in all

  friend bool operator==(const perfect_build&, const perfect_build&) = default;
};

/// Thrown when 64 functions in a row fail. Under a universal family each fails with probability at most 1/2.
class no_perfect_function : public std::runtime_error {
 public:
  no_perfect_function()
      : std::runtime_error("64 functions in a row collided too often on these keys; use a universal family") {}
};

namespace detail::inline KWISE_CPU {

inline constexpr std::size_t max_perfect_tries = 64;

template <table_key Key, kwise::hash_function Family>
using function_source = std::function<typename key_hasher<Key, Family>::function_type()>;

template <table_key Key>
[[noreturn, gnu::cold]] void throw_duplicate_key(key_view<Key> key) {
  std::string shown;
  if constexpr (string_key<Key>) {
    shown = "'" + std::string(key.substr(0, 60)) + "'";
  } else if constexpr (std::is_signed_v<Key>) {
    shown = std::to_string(static_cast<std::int64_t>(key));
  } else {
    shown = std::to_string(key_word(key));
  }
  detail::fail<std::invalid_argument>("key " + shown + " is given twice; a perfect table needs distinct keys");
}

/// Whether `hasher` gives each key its own slot out of `slots`. Equal keys would collide under every function, so
/// keys that collide are compared. `owners` is scratch space.
template <table_key Key, kwise::hash_function Family>
bool separates(const key_hasher<Key, Family>& hasher, std::span<const key_view<Key>> keys, std::size_t slots,
               std::vector<std::uint32_t>& owners) {
  constexpr std::uint32_t nobody = ~std::uint32_t{0};
  owners.assign(slots, nobody);
  bool separated = true;
  for (std::uint32_t i = 0; i < keys.size(); ++i) {
    const std::size_t slot = scale_to_slots(hasher(keys[i]), hasher.function().spec(), slots);
    const std::uint32_t rival = std::exchange(owners[slot], i);
    if (rival == nobody) continue;
    if (keys[rival] == keys[i]) throw_duplicate_key<Key>(keys[i]);
    separated = false;
  }
  return separated;
}

template <class Elements, class Key>
concept pairs_of = std::ranges::forward_range<Elements> && std::ranges::sized_range<Elements> &&
                   std::is_lvalue_reference_v<std::ranges::range_reference_t<Elements>> &&
                   std::same_as<std::remove_const_t<typename std::ranges::range_value_t<Elements>::first_type>, Key>;

template <class Index, table_key Key, class Value, kwise::hash_function Family, class Allocator,
          table_observer Observer>
class static_table : public lookup_interface<static_table<Index, Key, Value, Family, Allocator, Observer>, Key, Value,
                                             marked_slot_cursor<Key, Value>> {
  using cursor = marked_slot_cursor<Key, Value>;
  friend lookup_interface<static_table, Key, Value, cursor>;

 public:
  using hasher = typename key_hasher<Key, Family>::function_type;

  /// Copies the pairs, or moves them out of a container that is an rvalue. Throws `std::invalid_argument` if a key is
  /// given twice, and then has moved nothing.
  template <class Elements>
    requires(!std::same_as<std::remove_cvref_t<Elements>, static_table> && pairs_of<Elements, Key>)
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the constraint leaves copies and moves alone
  explicit static_table(Elements&& elements)
      : static_table(std::forward<Elements>(elements), [] { return hasher::draw(thread_entropy()); }) {}

  /// A repeatable table.
  template <pairs_of<Key> Elements>
  static_table(Elements&& elements, table_seed seed, const Allocator& allocator = {}, const Observer& observer = {})
      : static_table(
            std::forward<Elements>(elements),
            [words = word_stream(seed.value)]() mutable { return hasher::draw(words); }, allocator, observer) {}

  /// Each call of `draw` must give a new function, independent of those before.
  template <pairs_of<Key> Elements>
  static_table(Elements&& elements, const function_source<Key, Family>& draw, const Allocator& allocator = {},
               const Observer& observer = {})
      : index_(keys_of(elements), draw, allocator), slots_(index_.build().slots, allocator), observer_(observer) {
    constexpr bool owns = !std::ranges::borrowed_range<Elements> && !std::ranges::view<std::remove_cvref_t<Elements>>;
    for (auto& element : elements) {
      const std::size_t slot = *index_.slot_of(element.first, no_observer());
      if constexpr (owns) {
        slots_.fill(slot, slot_mark::full, std::move(element));
      } else {
        slots_.fill(slot, slot_mark::full, std::as_const(element));
      }
    }
  }

  static_table(const static_table&) = default;
  static_table(static_table&&) noexcept = default;
  ~static_table() = default;

  static_table& operator=(static_table other) {
    index_ = std::move(other.index_);
    slots_ = std::move(other.slots_);
    observer_ = other.observer_;
    return *this;
  }

  [[nodiscard]] std::size_t size() const noexcept { return slots_.size(); }
  [[nodiscard]] const perfect_build& build() const noexcept { return index_.build(); }

 private:
  template <class Elements>
  static std::vector<key_view<Key>> keys_of(Elements& elements) {
    if (std::ranges::size(elements) > Index::max_keys) {
      detail::fail<std::length_error>("this perfect table takes at most " + std::to_string(Index::max_keys) + " keys");
    }
    std::vector<key_view<Key>> keys;
    keys.reserve(std::ranges::size(elements));
    for (const auto& element : elements) keys.emplace_back(element.first);
    return keys;
  }

  [[nodiscard]] cursor first() const { return slots_.first(); }

  [[nodiscard, gnu::always_inline]] cursor locate(key_view<Key> key) const {
    if (size() == 0) return {};
    const std::optional<std::size_t> slot = index_.slot_of(key, observer_);
    if (!slot || slots_.inspect(*slot, observer_) == slot_mark::empty) return {};
    return key_view<Key>(slots_.key_at(*slot, observer_)) == key ? slots_.at(*slot) : cursor{};
  }

  Index index_;
  marked_slots<Key, Value, Allocator> slots_;
  [[no_unique_address]] Observer observer_;
};

}  // namespace detail::inline KWISE_CPU
}  // namespace kwise
