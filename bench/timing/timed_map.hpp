// The benchmark loops, written once for every table with the standard library's interface.
//
// They are flattened, so that no table is at the mercy of how much else the compiler had to inline in its file.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <kwise/dictionary.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

#include "bench/timing/timed_table.hpp"

namespace kwise {

/// A value of two cache lines, of which the benchmarks read the first word.
struct large_value {
  large_value() = default;
  explicit large_value(std::uint64_t word) : words{word} {}
  explicit operator std::uint64_t() const { return words[0]; }

  std::array<std::uint64_t, 16> words{};
};

/// Hides from the optimiser where `word` came from, and that it is unused.
inline void make_opaque(std::uint64_t& word) { asm volatile("" : "+r"(word)); }

enum class batching : std::uint8_t {
  own,       ///< the table's batch calls, if it has them
  prefetch,  ///< single lookups, with the table's `prefetch` some keys ahead
  none,      ///< single operations: the yardstick for the other two
};

/// `View` is what lookups are given: the key, or a view of a string.
template <lookup_table Map, class View, batching Batching = batching::own>
class timed_map : public timed_table<typename Map::key_type> {
  using key_type = typename Map::key_type;
  using value_type = typename Map::mapped_type;
  using keys = std::span<const key_type>;

  static constexpr bool has_find_batch = requires(const Map& map) { map.find_batch({}, {}); };
  static constexpr bool has_insert_batch =
      requires(Map& map, keys batch, std::span<value_type> values) { map.insert_batch(batch, values); };
  static constexpr std::size_t batch_size = 1024;

 public:
  explicit timed_map(Map map) : map_(std::move(map)) {}
  /// For a map that may not be movable.
  template <std::invocable Make>
  timed_map(std::in_place_t /*tag*/, Make make) : map_(make()) {}

  [[nodiscard]] bool supports(operation op) const override {
    if (Batching == batching::prefetch) return op == operation::hit_batch || op == operation::miss_batch;
    if (op == operation::insert_batch) return has_insert_batch || Batching == batching::none;
    if (is_batched(op)) return has_find_batch || Batching == batching::none;
    return dictionary<Map> || (op != operation::erase && op != operation::churn && op != operation::copy);
  }

  [[nodiscard]] bool is_static() const override { return !dictionary<Map>; }
  [[nodiscard]] std::size_t size() const override { return map_.size(); }

  [[nodiscard]] std::size_t bucket_count() const override {
    if constexpr (requires { map_.bucket_count(); }) {
      return static_cast<std::size_t>(map_.bucket_count());
    } else {
      return 0;
    }
  }

  [[nodiscard]] std::vector<key_type> keys_in_order() const override {
    std::vector<key_type> order;
    order.reserve(map_.size());
    for (const auto& element : map_) order.push_back(element.first);
    return order;
  }

  [[gnu::flatten]] void insert(keys added) override {
    for (const key_type& key : added) add(key, value_type(value_for(key)));
  }

  void insert_batch(keys added) override {
    if constexpr (has_insert_batch) {
      std::array<value_type, batch_size> values;
      for_each_batch(added, [&](keys batch) {
        for (std::size_t i = 0; i < batch.size(); ++i) values[i] = value_type(value_for(batch[i]));
        map_.insert_batch(batch, std::span(values).first(batch.size()));
      });
    } else {
      insert(added);
    }
  }

  [[gnu::flatten]] void erase(keys removed) override {
    for (const key_type& key : removed) remove(key);
  }

  void churn(keys removed, keys added) override {
    for (std::size_t i = 0; i < removed.size(); ++i) {
      remove(removed[i]);
      add(added[i], value_type(value_for(added[i])));
    }
  }

  void copy_into(timed_table<key_type>& empty, const std::function<bool()>& goes_on) const override {
    auto& target = dynamic_cast<timed_map&>(empty);
    std::size_t copied = 0;
    for (const auto& element : map_) {
      target.add(element.first, element.second);
      if (++copied % 4096 == 0 && !goes_on()) return;
    }
  }

  [[nodiscard, gnu::flatten]] std::uint64_t find(keys wanted) const override {
    std::uint64_t sum = 0;
    for (const key_type& key : wanted) sum += value_at(key);
    return sum;
  }

  [[nodiscard, gnu::flatten]] std::uint64_t find_dependent(keys wanted) const override {
    std::uint64_t zero = 0;
    make_opaque(zero);
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < wanted.size(); ++i) sum += value_at(wanted[i + (sum & zero)]);
    return sum;
  }

  [[nodiscard]] std::uint64_t find_batch(keys wanted) const override {
    std::uint64_t sum = 0;
    if constexpr (has_find_batch) {
      std::array<const value_type*, batch_size> found;
      for_each_batch(wanted, [&](keys batch) {
        map_.find_batch(batch, found);
        for (const value_type* value : std::span(found).first(batch.size())) {
          if (value != nullptr) sum += static_cast<std::uint64_t>(*value);
        }
      });
    } else if constexpr (Batching == batching::prefetch) {
      sum = find_prefetching(wanted);
    } else {
      sum = find(wanted);
    }
    return sum;
  }

  [[nodiscard]] std::uint64_t iterate() const override {
    std::uint64_t sum = 0;
    for (const auto& element : map_) sum += static_cast<std::uint64_t>(element.second);
    return sum;
  }

 protected:
  Map& map() { return map_; }
  void replace(Map map) { map_ = std::move(map); }

 private:
  [[nodiscard, gnu::flatten]] std::uint64_t find_prefetching(keys wanted) const {
    constexpr std::size_t keys_ahead = 16;
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (i + keys_ahead < wanted.size()) map_.prefetch(View(wanted[i + keys_ahead]));
      sum += value_at(wanted[i]);
    }
    return sum;
  }

  [[nodiscard]] std::uint64_t value_at(const key_type& key) const {
    const auto found = map_.find(View(key));
    return found == map_.end() ? 0 : static_cast<std::uint64_t>(found->second);
  }

  void add([[maybe_unused]] const key_type& key, [[maybe_unused]] const value_type& value) {
    if constexpr (requires { map_.try_emplace(key, value); }) {
      map_.try_emplace(key, value);
    } else if constexpr (dictionary<Map>) {
      map_.insert_or_assign(key, value);
    } else {
      throw std::logic_error("a static table was asked to grow");
    }
  }

  void remove([[maybe_unused]] const key_type& key) {
    if constexpr (dictionary<Map>) map_.erase(key);
  }

  template <class Use>
  static void for_each_batch(keys all, Use use) {
    for (std::size_t first = 0; first < all.size(); first += batch_size) {
      use(all.subspan(first, std::min(batch_size, all.size() - first)));
    }
  }

  Map map_;
};

/// A static table, which is built anew from all the keys of each `insert`.
template <lookup_table Map, class View>
class timed_static_map final : public timed_map<Map, View> {
  using element = std::pair<typename Map::key_type, typename Map::mapped_type>;

 public:
  explicit timed_static_map(table_seed seed) : timed_map<Map, View>(Map(std::vector<element>(), seed)), seed_(seed) {}

  void insert(std::span<const typename Map::key_type> added) override {
    std::vector<element> elements;
    elements.reserve(added.size());
    for (const auto& key : added) elements.emplace_back(key, value_for(key));
    this->replace(Map(std::move(elements), seed_));
  }

 private:
  table_seed seed_;
};

}  // namespace kwise
