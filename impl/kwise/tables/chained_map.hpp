// A hash map by chaining: an array of any number of buckets, each the head of a singly linked list.
//
// Under a c-universal family a chain has expected length at most c n / m, besides the key that is sought. Each node
// stores its key's whole hash value, so keys are compared only where those match. A probe is one node inspected.
//
// Elements never move: pointers and references last until their element is erased, and iterators until a rehash.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/raw_memory.hpp>
#include <kwise/detail/tables/scale_to_slots.hpp>
#include <kwise/detail/tables/table_interface.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/observer.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <memory>
#include <stdexcept>
#include <utility>

namespace kwise {

namespace detail::inline KWISE_CPU {

template <class Key, class Value>
struct chain_node {
  chain_node* next = nullptr;
  std::uint64_t hash = 0;
  std::pair<const Key, Value> element;
};

template <class Key, class Value>
struct chain_cursor {
  using node = chain_node<Key, Value>;

  node* at = nullptr;
  node* const* next_bucket = nullptr;
  node* const* buckets_end = nullptr;

  [[nodiscard]] auto& element() const { return at->element; }

  void advance() {
    at = at->next;
    skip_empty_buckets();
  }

  void skip_empty_buckets() {
    while (at == nullptr && next_bucket != buckets_end) at = *next_bucket++;
  }
};

}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, hash_function Family = polynomial<5>,
          class Allocator = std::allocator<std::pair<const Key, Value>>, table_observer Observer = no_observer>
class chained_map : public detail::dictionary_interface<chained_map<Key, Value, Family, Allocator, Observer>, Key,
                                                        Value, detail::chain_cursor<Key, Value>> {
  using node = detail::chain_node<Key, Value>;
  using cursor = detail::chain_cursor<Key, Value>;
  using key_hasher = detail::key_hasher<Key, Family>;
  using bucket_array = detail::raw_array<node*, Allocator>;
  friend detail::lookup_interface<chained_map, Key, Value, cursor>;
  friend detail::dictionary_interface<chained_map, Key, Value, cursor>;

 public:
  using hasher = typename key_hasher::function_type;

  chained_map() : chained_map(key_hasher(), Allocator(), Observer()) {}

  /// A repeatable table.
  explicit chained_map(table_seed seed, const Allocator& allocator = {}, const Observer& observer = {})
      : chained_map(key_hasher(seed), allocator, observer) {}

  /// A table of exactly `slots` buckets that keeps `function` for life.
  chained_map(std::size_t slots, const hasher& function, const Allocator& allocator = {}, const Observer& observer = {})
      : chained_map(key_hasher(function), allocator, observer) {
    rehash(slots);
  }

  chained_map(const chained_map& other) : chained_map(other.hasher_, other.buckets_.allocator(), other.observer_) {
    max_load_ = other.max_load_;
    rehash(other.bucket_count());
    for (const auto& [key, value] : other) this->try_emplace(key, value);
  }

  chained_map(chained_map&& other) noexcept : chained_map(other.hasher_, other.buckets_.allocator(), other.observer_) {
    swap(other);
  }

  chained_map& operator=(chained_map other) {
    swap(other);
    return *this;
  }

  ~chained_map() { clear(); }

  void swap(chained_map& other) noexcept {
    buckets_.swap(other.buckets_);
    std::swap(hasher_, other.hasher_);
    std::swap(size_, other.size_);
    std::swap(size_limit_, other.size_limit_);
    std::swap(max_load_, other.max_load_);
    std::swap(observer_, other.observer_);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t bucket_count() const noexcept { return buckets_.size(); }
  /// The function in use now. Unless it was given to the constructor, a rehash replaces it.
  [[nodiscard]] hasher hash_function() const { return hasher_.function(); }
  [[nodiscard]] std::size_t bucket(key_view<Key> key) const { return bucket_of(hasher_(key)); }

  [[nodiscard]] std::size_t bucket_size(std::size_t index) const {
    std::size_t length = 0;
    for (const node* each = buckets_[index]; each != nullptr; each = each->next) ++length;
    return length;
  }

  [[nodiscard]] float max_load_factor() const noexcept { return max_load_; }

  /// Takes effect at the next insertion. It may be above 1.
  void max_load_factor(float load) {
    if (!(load > 0)) detail::fail<std::invalid_argument>("the maximum load factor must be positive");
    max_load_ = load;
    size_limit_ = size_limit_for(bucket_count());
  }

  /// Takes exactly `slots` buckets, or as many more as the maximum load needs.
  void rehash(std::size_t slots) {
    slots = std::max(slots, slots_for(size_));
    if (slots != bucket_count()) relink(slots);
  }

  void reserve(std::size_t elements) {
    if (elements > size_limit_) rehash(slots_for(elements));
  }

  void clear() noexcept {
    for (std::size_t index = 0; size_ != 0; ++index) {
      while (buckets_[index] != nullptr) unlink(buckets_[index]);
    }
  }

 private:
  static constexpr double max_count = 0x1p56;

  chained_map(key_hasher hashing, const Allocator& allocator, const Observer& observer)
      : buckets_(0, allocator), hasher_(std::move(hashing)), observer_(observer) {}

  [[nodiscard, gnu::always_inline]] std::size_t bucket_of(std::uint64_t hash) const {
    return detail::scale_to_slots(hash, hasher_.function().spec(), bucket_count());
  }

  [[nodiscard]] cursor cursor_at(node* where, std::uint64_t hash) const {
    return {where, buckets_.data() + bucket_of(hash) + 1, buckets_.data() + bucket_count()};
  }

  [[nodiscard]] cursor first() const {
    cursor position{nullptr, buckets_.data(), buckets_.data() + bucket_count()};
    position.skip_empty_buckets();
    return position;
  }

  /// The link that points at the key's node, or the null link that ends its chain. There must be buckets.
  [[nodiscard, gnu::always_inline]] node*& link_to(key_view<Key> key, std::uint64_t hash) const {
    node** link = &buckets_[bucket_of(hash)];
    observer_.touch(link, sizeof link);
    for (; *link != nullptr; link = &(*link)->next) {
      observer_.probe(1);
      observer_.touch(*link, sizeof(node));
      if ((*link)->hash == hash && key_view<Key>((*link)->element.first) == key) break;
    }
    return *link;
  }

  [[nodiscard, gnu::always_inline]] cursor locate(key_view<Key> key) const {
    const std::uint64_t hash = hasher_(key, observer_);
    if (bucket_count() == 0) return {};
    return cursor_at(link_to(key, hash), hash);
  }

  template <class... Arguments>
  [[gnu::always_inline]] std::pair<cursor, bool> place(key_view<Key> key, Arguments&&... arguments) {
    std::uint64_t hash = hasher_(key, observer_);
    if (bucket_count() != 0) {
      if (node* const found = link_to(key, hash)) return {cursor_at(found, hash), false};
    }
    if (size_ >= size_limit_) [[unlikely]] {
      grow();
      hash = hasher_(key);
    }
    node* const added = detail::make_node<node>(buckets_.allocator(), std::forward<Arguments>(arguments)...);
    observer_.touch(added, sizeof(node));
    push(added, hash);
    ++size_;
    return {cursor_at(added, hash), true};
  }

  bool remove(key_view<Key> key) {
    const std::uint64_t hash = hasher_(key, observer_);
    if (bucket_count() == 0) return false;
    node*& link = link_to(key, hash);
    if (link == nullptr) return false;
    unlink(link);
    return true;
  }

  void push(node* added, std::uint64_t hash) noexcept {
    added->hash = hash;
    added->next = std::exchange(buckets_[bucket_of(hash)], added);
  }

  void unlink(node*& link) noexcept {
    detail::drop_node(buckets_.allocator(), std::exchange(link, link->next));
    --size_;
  }

  [[nodiscard]] std::size_t size_limit_for(std::size_t slots) const {
    if (slots == 0) return 0;
    return static_cast<std::size_t>(std::min(static_cast<double>(slots) * static_cast<double>(max_load_), max_count));
  }

  [[nodiscard]] std::size_t slots_for(std::size_t elements) const {
    const double needed = std::ceil(static_cast<double>(elements) / static_cast<double>(max_load_));
    if (needed > max_count) detail::fail<std::length_error>("chained_map cannot hold that many elements");
    const auto slots = static_cast<std::size_t>(needed);
    return size_limit_for(slots) < elements ? slots + 1 : slots;
  }

  [[gnu::noinline]] void grow() { relink(std::max({std::size_t{8}, 2 * bucket_count(), slots_for(size_ + 1)})); }

  /// Only its first two lines can throw: a family takes any key that it has taken before.
  void relink(std::size_t slots) {
    bucket_array other(slots, buckets_.allocator());
    hasher_ = hasher_.for_array(slots);
    std::fill_n(other.data(), slots, nullptr);
    buckets_.swap(other);
    size_limit_ = size_limit_for(slots);
    if (size_ != 0) observer_.rehash();
    for (std::size_t index = 0; index < other.size(); ++index) {
      constexpr std::size_t lookahead = 16;
      if (index + lookahead < other.size()) __builtin_prefetch(other[index + lookahead]);
      for (node* rest = other[index]; rest != nullptr;) {
        node* const moved = std::exchange(rest, rest->next);
        push(moved, hasher_(moved->element.first));
      }
    }
  }

  bucket_array buckets_;
  key_hasher hasher_;
  std::size_t size_ = 0;
  std::size_t size_limit_ = 0;
  float max_load_ = 1;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise
