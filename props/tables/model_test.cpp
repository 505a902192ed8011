// One stateful model: whatever is done to a table and to a `std::map`, they give the same answers.
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/state.h>

#include <array>
#include <map>
#include <numeric>

#include "props/tables/any_dictionary.hpp"

namespace kwise::model {
namespace {

using number_map = std::map<int, int>;

enum class action : std::uint8_t { assign, emplace, emplace_many, erase, find, sweep, resize, move, audit, clear };

constexpr std::array action_names{"assign", "emplace", "emplace_many", "erase", "find",
                                  "sweep",  "resize",  "move",         "audit", "clear"};

std::optional<int> value_in(const number_map& map, int key) {
  return map.contains(key) ? std::optional(map.at(key)) : std::nullopt;
}

void audit(const number_map& map, const any_dictionary& table) {
  number_pairs elements = table.elements();
  std::ranges::sort(elements);
  RC_ASSERT(elements == number_pairs(map.begin(), map.end()));
  for (int key = 0; key < key_count; ++key) {
    if (table.find(key) != value_in(map, key)) RC_FAIL("wrong answer for key " + std::to_string(key));
  }
}

struct table_command : rc::state::Command<number_map, any_dictionary> {
  static constexpr int many = 12;

  table_command(action what, int key, int value) : what(what), key(key), value(value) {}

  [[nodiscard]] int divisor() const { return 2 + key % 4; }

  void apply(number_map& map) const override {
    if (what == action::assign) map.insert_or_assign(key, value);
    if (what == action::emplace) map.try_emplace(key, value);
    for (int i = 0; what == action::emplace_many && i < many; ++i) map.try_emplace((key + i) % key_count, value);
    if (what == action::erase) map.erase(key);
    if (what == action::sweep) std::erase_if(map, [this](const auto& pair) { return pair.first % divisor() == 0; });
    if (what == action::clear) map.clear();
  }

  void run(const number_map& before, any_dictionary& table) const override {
    const bool is_new = !before.contains(key);
    switch (what) {
      case action::assign: RC_ASSERT(table.insert_or_assign(key, value) == std::pair(value, is_new)); break;
      case action::emplace:
        RC_ASSERT(table.try_emplace(key, value) == std::pair(value_in(before, key).value_or(value), is_new));
        break;
      case action::emplace_many:
        for (int i = 0; i < many; ++i) table.try_emplace((key + i) % key_count, value);
        break;
      case action::erase: RC_ASSERT(table.erase(key) == before.count(key)); break;
      case action::find: RC_ASSERT(table.find(key) == value_in(before, key)); break;
      case action::sweep: {
        std::vector<int> met = table.erase_multiples_of(divisor());
        std::ranges::sort(met);
        RC_ASSERT(std::ranges::equal(met, std::views::keys(before)));
        break;
      }
      case action::resize: table.resize(static_cast<std::size_t>(key), 0.5F * static_cast<float>(1 + value % 4)); break;
      case action::move: RC_ASSERT(table.move_away_and_back()); break;
      case action::audit: audit(before, table); break;
      case action::clear: table.clear(); break;
    }
  }

  void show(std::ostream& out) const override {
    out << action_names.at(static_cast<std::size_t>(what)) << '(' << key << ", " << value << ')';
  }

  action what;
  int key;
  int value;
};

using command_pointer = std::shared_ptr<const table_command::CommandType>;

rc::Gen<command_pointer> any_command(const number_map& /*map*/) {
  using enum action;
  // How often an action stands here is its weight.
  static constexpr std::array mix{find,  find,  assign, assign, assign, assign, emplace, emplace, emplace, emplace_many,
                                  erase, erase, erase,  erase,  erase,  erase,  sweep,   resize,  move,    audit};
  constexpr int values = 100;
  constexpr int choices = 3 * static_cast<int>(mix.size()) + 1;
  return rc::gen::map(rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, choices * key_count * values)), [](int n) {
    const int choice = n % choices;
    const action what = choice == choices - 1 ? clear : mix.at(static_cast<std::size_t>(choice) % mix.size());
    return command_pointer(std::make_shared<table_command>(what, n / choices % key_count, n / choices / key_count));
  });
}

testing::AssertionResult agree_with_std_map(const std::vector<subject>& tables, hashing mode) {
  std::string running;
  const bool passed = rc::check([&] {
    const auto commands = *rc::state::gen::commands(number_map(), any_command);
    const auto seed = *rc::gen::arbitrary<std::uint64_t>();
    number_map outcome;
    rc::state::applyAll(commands, outcome);
    for (const subject& each : tables) {
      try {
        const std::size_t bytes_before = thread_allocations.live_bytes;
        auto table = each.make(mode, seed);
        rc::state::runAll(commands, number_map(), *table);
        RC_ASSERT(table->size() == outcome.size());
        audit(outcome, *table);
        table.reset();
        RC_ASSERT(thread_allocations.live_bytes == bytes_before);
      } catch (...) {
        running = each.name;
        throw;
      }
    }
  });
  return passed ? testing::AssertionSuccess() : testing::AssertionFailure() << "table '" << running << "' differs";
}

TEST(dictionary, every_table_agrees_with_std_map_on_integer_keys) {
  EXPECT_EQ(subjects<std::uint64_t>().size(), table_catalog().size());
  EXPECT_TRUE(agree_with_std_map(subjects<std::uint64_t>(), hashing::drawn));
}

TEST(dictionary, every_table_agrees_with_std_map_on_string_keys) {
  EXPECT_TRUE(agree_with_std_map(subjects<std::string>(), hashing::drawn));
}

TEST(dictionary, every_table_agrees_with_std_map_under_a_bad_function) {
  EXPECT_TRUE(agree_with_std_map(subjects<std::uint64_t>(), hashing::crowded));
}

TEST(dictionary, every_table_agrees_with_std_map_on_strings_under_a_bad_function) {
  EXPECT_TRUE(agree_with_std_map(subjects<std::string>(), hashing::crowded));
}

std::vector<subject> subjects_of_both_key_types() {
  std::vector<subject> all = subjects<std::uint64_t>();
  for (const subject& each : subjects<std::string>()) all.push_back({each.name + " of strings", each.make});
  return all;
}

TEST(table_faults, no_key_is_reserved) {
  constexpr int edge_keys = 6;
  for (const subject& each : subjects_of_both_key_types()) {
    SCOPED_TRACE(each.name);
    const auto table = each.make(hashing::drawn, 1);
    for (int key = 0; key < edge_keys; ++key) {
      EXPECT_EQ(table->find(key), std::nullopt);
      EXPECT_TRUE(table->try_emplace(key, key).second);
    }
    for (int key = 0; key < edge_keys; ++key) {
      EXPECT_EQ(table->find(key), key);
      EXPECT_EQ(table->erase(key), 1);
      EXPECT_EQ(table->find(key), std::nullopt);
    }
  }
}

TEST(table_faults, erasing_while_iterating_over_a_wrapped_run_meets_each_element_once) {
  std::vector<int> keys(50);
  std::iota(keys.begin(), keys.end(), 0);
  for (const subject& each : subjects_of_both_key_types()) {
    for (const int divisor : {1, 2, 3}) {
      const auto table = each.make(hashing::crowded, 1);
      for (const int key : keys) table->try_emplace(key, 0);
      std::vector<int> met = table->erase_multiples_of(divisor);
      std::ranges::sort(met);
      EXPECT_EQ(met, keys) << each.name;
      for (const int key : keys) EXPECT_EQ(table->find(key).has_value(), key % divisor != 0) << each.name;
    }
  }
}

}  // namespace
}  // namespace kwise::model
