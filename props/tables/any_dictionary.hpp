// Any table of the list behind one interface, so that the model test is compiled once.
//
// Keys go by number. Values are kept in `std::unique_ptr`s, so every table must take move-only ones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "baselines/table_list.hpp"

namespace kwise::model {

inline constexpr int key_count = 96;

/// The first few are the values that a table might have reserved, or that a family might confuse.
template <class Key>
const std::vector<Key>& numbered_keys() {
  static const std::vector<Key> keys = [] {
    std::vector<Key> list;
    if constexpr (integer_key<Key>) {
      list = {0, ~Key{0}, (Key{1} << 61) - 1, Key{1} << 61, Key{1} << 63, 1};
      while (list.size() < key_count) list.push_back(list.size() << 20);
    } else {
      list = {"", Key(1, '\0'), Key(2, '\0'), "\xff", "a", Key("a\0", 2)};
      while (list.size() < key_count) list.push_back(Key(list.size() % 40, 'x') + std::to_string(list.size()));
    }
    return list;
  }();
  return keys;
}

/// A drawn one is 5-independent. A crowded one has only eight values, all in the last sixteenth of the range.
class test_function {
 public:
  static test_function draw(word_stream& words) { return test_function(with_strings<polynomial<5>>::draw(words)); }
  static constexpr family_spec spec() { return {}; }

  [[nodiscard]] test_function crowded() const {
    test_function bad = *this;
    bad.forced_ones_ = ~std::uint64_t{0x0c00'0000'0000'0001};
    return bad;
  }

  std::uint64_t operator()(std::uint64_t key) const { return function_(key) | forced_ones_; }
  std::uint64_t operator()(std::string_view key) const { return function_(key) | forced_ones_; }

 private:
  explicit test_function(const with_strings<polynomial<5>>& function) : function_(function) {}

  with_strings<polynomial<5>> function_;
  std::uint64_t forced_ones_ = 0;
};

enum class hashing : std::uint8_t { drawn, crowded };

using number_pairs = std::vector<std::pair<int, int>>;

class any_dictionary {
 public:
  virtual ~any_dictionary() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::optional<int> find(int key) const = 0;
  [[nodiscard]] virtual number_pairs elements() const = 0;

  /// These two return the value that the key then has, and whether it is new.
  virtual std::pair<int, bool> insert_or_assign(int key, int value) = 0;
  virtual std::pair<int, bool> try_emplace(int key, int value) = 0;
  virtual std::size_t erase(int key) = 0;
  /// Erases while it iterates, and returns the keys that it met.
  virtual std::vector<int> erase_multiples_of(int divisor) = 0;
  virtual void clear() = 0;
  /// Changes the size and the maximum load of a table that has them.
  virtual void resize(std::size_t elements, float max_load) = 0;
  /// Moves the table away and back, and returns whether what was left behind was empty.
  virtual bool move_away_and_back() = 0;
};

template <class Named, class Key>
class listed_dictionary final : public any_dictionary {
  using boxed = std::unique_ptr<int>;
  using table = typename Named::template type<Key, boxed, test_function>;
  static constexpr bool is_static = Named::layout == table_layout::perfect;
  static_assert(lookup_table<table> && dictionary<table> != is_static);

 public:
  listed_dictionary(hashing mode, std::uint64_t seed) : mode_(mode), words_(seed), table_(make({})) {}

  [[nodiscard]] std::size_t size() const override { return table_.size(); }

  [[nodiscard]] std::optional<int> find(int key) const override {
    const auto found = table_.find(key_of(key));
    return found == table_.end() ? std::nullopt : std::optional(*found->second);
  }

  [[nodiscard]] number_pairs elements() const override {
    number_pairs all;
    for (const auto& [key, value] : table_) all.emplace_back(number_of(key), *value);
    return all;
  }

  std::pair<int, bool> insert_or_assign(int key, int value) override {
    return change([&](auto& map) { return outcome(map.insert_or_assign(key_of(key), std::make_unique<int>(value))); });
  }

  std::pair<int, bool> try_emplace(int key, int value) override {
    return change([&](auto& map) { return outcome(map.try_emplace(key_of(key), std::make_unique<int>(value))); });
  }

  std::size_t erase(int key) override {
    return change([&](auto& map) { return map.erase(key_of(key)); });
  }

  std::vector<int> erase_multiples_of(int divisor) override {
    return change([&](auto& map) {
      std::vector<int> met;
      for (auto it = map.begin(); it != map.end();) {
        met.push_back(number_of(it->first));
        it = met.back() % divisor == 0 ? map.erase(it) : std::next(it);
      }
      return met;
    });
  }

  void clear() override {
    change([](auto& map) { return map.clear(), 0; });
  }

  void resize([[maybe_unused]] std::size_t elements, [[maybe_unused]] float max_load) override {
    if constexpr (requires { table_.max_load_factor(); }) {
      table_.max_load_factor(max_load);
      table_.rehash(0);
      table_.reserve(elements);
    }
  }

  bool move_away_and_back() override {
    table elsewhere = std::move(table_);
    const bool left_empty = size() == 0 && elements().empty() && !find(0);
    table_ = std::move(elsewhere);
    return left_empty;
  }

 private:
  static Key key_of(int number) {
    if constexpr (Named::limits.small_integers_only) return static_cast<Key>(number);
    return numbered_keys<Key>()[static_cast<std::size_t>(number)];
  }

  static int number_of(const Key& key) {
    if constexpr (Named::limits.small_integers_only) return static_cast<int>(key);
    return static_cast<int>(std::ranges::find(numbered_keys<Key>(), key) - numbered_keys<Key>().begin());
  }

  static std::pair<int, bool> outcome(const auto& placed) { return {*placed.first->second, placed.second}; }

  table make([[maybe_unused]] std::map<Key, boxed> contents) {
    if constexpr (is_static) {
      // No perfect table can be built from bad functions alone, so every other one is good.
      return table(std::move(contents), [this, is_bad = false]() mutable {
        is_bad = !is_bad && mode_ == hashing::crowded;
        return is_bad ? test_function::draw(words_).crowded() : test_function::draw(words_);
      });
    } else {
      if constexpr (Named::layout != table_layout::unhashed) {
        if (mode_ == hashing::crowded) return table(7, test_function::draw(words_).crowded());
      }
      return empty_table<Named, Key, boxed, test_function>({words_()}, key_count);
    }
  }

  /// A static table is taken apart, and built again after the change.
  auto change(auto apply) {
    if constexpr (is_static) {
      std::map<Key, boxed> contents;
      for (auto& [key, value] : table_) contents.emplace(key, std::move(value));
      auto answer = apply(contents);
      table_ = make(std::move(contents));
      return answer;
    } else {
      return apply(table_);
    }
  }

  hashing mode_;
  word_stream words_;
  table table_;
};

struct subject {
  std::string name;
  std::function<std::unique_ptr<any_dictionary>(hashing, std::uint64_t seed)> make;
};

template <class Key>
std::vector<subject> subjects() {
  std::vector<subject> all;
  for_each_table([&all]<class Named>(Named table) {
    if constexpr (takes_key<Named, Key>) {
      all.push_back({std::string(table.name), [](hashing mode, std::uint64_t seed) {
                       return std::unique_ptr<any_dictionary>(new listed_dictionary<Named, Key>(mode, seed));
                     }});
    }
  });
  return all;
}

}  // namespace kwise::model
