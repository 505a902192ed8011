// Any table of the list behind the model test's interface.
//
// Values are kept in `std::unique_ptr`s, so every table must take move-only ones.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "baselines/catalog/table_list.hpp"
#include "props/tables/model/any_dictionary.hpp"

namespace kwise::model {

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
    return change([&](auto& map) { return erase_while_iterating(map, divisor, number_of); });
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
    return numbered_key<Key>(number);
  }

  static int number_of(const Key& key) {
    if constexpr (Named::limits.small_integers_only) return static_cast<int>(key);
    return key_number(key);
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
