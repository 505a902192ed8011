// A static table with two levels (Fredman, Komlos and Szemeredi), in flat arrays.
//
// The first function spreads n keys over n buckets, and is drawn again until at most n pairs collide. A bucket of k
// keys then gets k^2 slots and a function without collisions there. That makes n + 2 pairs <= 3n slots. Under a
// universal family each step takes at most 2 tries on average, so the build takes expected linear time. A lookup is at
// most two probes: the bucket, and one slot.
//
// All buckets try the same list of functions in turn, and each keeps only the number of the one that worked. The list
// is independent of the buckets, so the expectations stand, and it has about log n functions instead of n.
//
// static_table.hpp has the constructors.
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

template <table_key Key, kwise::hash_function Family, class Allocator>
class two_level_index {
  using hasher = key_hasher<Key, Family>;
  using source = function_source<Key, Family>;
  using key_span = std::span<const key_view<Key>>;

 public:
  /// So that 3n fits 32 bits, and the size of a bucket 16.
  static constexpr std::size_t max_keys = std::size_t{1} << 30;

  two_level_index(key_span keys, const source& draw, const Allocator& allocator)
      : first_level_(draw()), second_level_(allocator), buckets_(allocator), build_{.buckets = keys.size()} {
    std::vector<std::uint32_t> ends = choose_first_level(keys, draw);
    const std::vector<key_view<Key>> grouped = group_by_bucket(keys, ends);
    second_level_.emplace_back(draw());
    buckets_.reserve(keys.size());
    std::vector<std::uint32_t> scratch;
    std::uint32_t begin = 0;
    for (const std::uint32_t end : ends) {
      add_bucket(key_span(grouped).subspan(begin, end - begin), draw, scratch);
      begin = end;
    }
  }

  [[nodiscard]] const perfect_build& build() const { return build_; }

  template <table_observer Observer>
  [[nodiscard, gnu::always_inline]] std::optional<std::size_t> slot_of(key_view<Key> key,
                                                                       const Observer& observer) const {
    const bucket& home = buckets_[bucket_of(first_level_(key, observer))];
    observer.probe(1);
    observer.touch(&home, sizeof home);
    if (home.keys == 0) return std::nullopt;
    const hasher& function = second_level_[home.function];
    const std::size_t slots = std::size_t{home.keys} * home.keys;
    return home.first_slot + scale_to_slots(function(key, observer), function.function().spec(), slots);
  }

 private:
  struct alignas(8) bucket {
    std::uint32_t first_slot;
    std::uint16_t keys;
    std::uint16_t function;
  };

  [[nodiscard, gnu::always_inline]] std::size_t bucket_of(std::uint64_t hash) const {
    return scale_to_slots(hash, first_level_.function().spec(), build_.buckets);
  }

  /// Returns the size of each bucket.
  std::vector<std::uint32_t> choose_first_level(key_span keys, const source& draw) {
    std::vector<std::uint32_t> sizes;
    for (build_.tries = 1;; ++build_.tries) {
      sizes.assign(keys.size(), 0);
      std::size_t pairs = 0;
      for (const key_view<Key> key : keys) pairs += sizes[bucket_of(first_level_(key))]++;
      build_.colliding_pairs = pairs;
      if (pairs <= keys.size()) return sizes;
      separates(first_level_, keys, keys.size(), sizes);  // throws if repeated keys are to blame
      if (build_.tries == max_perfect_tries) detail::fail<no_perfect_function>();
      first_level_ = hasher(draw());
    }
  }

  /// A counting sort. `bounds` comes as the size of each bucket, and is left as where each ends.
  std::vector<key_view<Key>> group_by_bucket(key_span keys, std::vector<std::uint32_t>& bounds) const {
    std::uint32_t total = 0;
    for (std::uint32_t& bound : bounds) total += std::exchange(bound, total);
    std::vector<key_view<Key>> grouped(keys.size());
    for (const key_view<Key> key : keys) grouped[bounds[bucket_of(first_level_(key))]++] = key;
    return grouped;
  }

  void add_bucket(key_span keys, const source& draw, std::vector<std::uint32_t>& scratch) {
    const std::size_t slots = keys.size() * keys.size();
    std::size_t function = 0;
    if (keys.size() >= 2) {
      while (!separates(second_level_[function], keys, slots, scratch)) {
        if (++function == max_perfect_tries) detail::fail<no_perfect_function>();
        if (function == second_level_.size()) second_level_.emplace_back(draw());
      }
      ++build_.shared_buckets;
      build_.bucket_tries += function + 1;
    }
    buckets_.push_back({static_cast<std::uint32_t>(build_.slots), static_cast<std::uint16_t>(keys.size()),
                        static_cast<std::uint16_t>(function)});
    build_.slots += slots;
  }

  hasher first_level_;
  std::vector<hasher, allocator_for<Allocator, hasher>> second_level_;
  std::vector<bucket, allocator_for<Allocator, bucket>> buckets_;
  perfect_build build_;
};

}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, hash_function Family = multiply_add_shift,
          class Allocator = std::allocator<std::pair<const Key, Value>>, table_observer Observer = no_observer>
using fks_table =
    detail::static_table<detail::two_level_index<Key, Family, Allocator>, Key, Value, Family, Allocator, Observer>;

}  // namespace kwise
