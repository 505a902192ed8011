#include "bench/timing/turn.hpp"

#include <gtest/gtest.h>

#include <map>

#include "baselines/catalog/table_catalog.hpp"
#include "bench/timing/contender.hpp"
#include "bench/timing/timed_map.hpp"

namespace kwise {
namespace {

std::vector<operation> table_operations() {
  std::vector<operation> operations;
  for (const operation_entry& entry : operation_catalog()) {
    if (!is_hashing(entry.op)) operations.push_back(entry.op);
  }
  return operations;
}

/// Runs every workload, each of which checks its own result, and returns how many the table has.
template <class Key>
std::size_t run_every_workload(const table_factory<Key>& factory, const char* keys_name,
                               std::optional<std::size_t> slots) {
  const auto keys = std::get<key_set<Key>>(generated_keys(keys_name)->take(100, ~0ULL, word_stream(1)));
  workload<Key> work(keys, 400, table_operations(), word_stream(2));
  work.next_round();
  turn<Key> current([&] { return factory({word_stream(3), slots, 199}); }, work, {});
  return static_cast<std::size_t>(std::ranges::count_if(table_operations(), [&](operation op) {
    const std::optional<operation_time> timed = current.time(op);
    return timed && timed->nanoseconds > 0 && !timed->hit_work_limit;
  }));
}

TEST(turn, every_table_gives_the_right_results_under_every_family) {
  for (const std::string& table : timed_table_names()) {
    std::vector<std::string> families{std::string(find_table(table) != nullptr ? no_part : own_hash)};
    if (takes_families(table))
      families = table == "flat" || table == "absl" ? family_names() : std::vector<std::string>{"poly5", "poly3"};
    if (table == "absl") families.emplace_back(own_hash);
    for (const std::string& family : families) {
      SCOPED_TRACE(testing::Message() << table << " with " << family);
      const contender who = find_contender(table, family);
      const std::size_t fewest = table == "flat" ? table_operations().size() : 2;
      EXPECT_GE(run_every_workload(who.with_integers, "dense", std::nullopt), fewest);
      EXPECT_GE(run_every_workload(who.with_integers, "dense", 256), fewest);
      if (table == "direct") continue;
      EXPECT_GE(run_every_workload(who.with_strings, "strings", std::nullopt), fewest);
    }
  }
  const contender large = find_contender("flat", "poly5", value_size::large);
  EXPECT_EQ(run_every_workload(large.with_integers, "random", std::nullopt), table_operations().size());
}

/// Finds some other element for key 7.
struct map_with_a_wrong_lookup : std::map<std::uint64_t, std::uint64_t> {
  [[nodiscard]] const_iterator find(std::uint64_t key) const { return map::find(key == 7 ? 9 : key); }
};

TEST(turn, a_wrong_result_is_an_error_and_not_a_time) {
  const table_factory<std::uint64_t> faulty = [](const table_setup& /*setup*/) {
    return std::make_unique<timed_map<map_with_a_wrong_lookup, std::uint64_t>>(map_with_a_wrong_lookup());
  };
  EXPECT_THROW(run_every_workload(faulty, "dense", std::nullopt), std::logic_error);
}

TEST(turn, stops_at_the_work_limit_and_says_so) {
  const auto keys = std::get<integer_keys>(generated_keys("stride:1048576")->take(1 << 16, ~0ULL, word_stream(1)));
  const workload<std::uint64_t> work(keys, 400, {}, word_stream(2));
  // With each key as its own hash value, all have home slot 0.
  const contender identity = find_contender("flat", precomputed_hash);
  turn<std::uint64_t> current([&] { return identity.with_integers({word_stream(3)}); }, work,
                              {.seconds = 0, .seconds_per_key = 0});
  EXPECT_TRUE(current.time(operation::insert)->hit_work_limit);
  EXPECT_TRUE(current.gave_up());
  EXPECT_FALSE(current.time(operation::hit));
}

TEST(turn, a_copy_stops_at_the_work_limit_too) {
  const auto keys = std::get<integer_keys>(generated_keys("random")->take(5000, ~0ULL, word_stream(1)));
  const workload<std::uint64_t> work(keys, 400, {}, word_stream(2));
  using timed = timed_map<std::map<std::uint64_t, std::uint64_t>, std::uint64_t>;
  /// Filled in one call, which no limit stops.
  struct filled_at_once : timed {
    filled_at_once() : timed(std::map<std::uint64_t, std::uint64_t>()) {}
    [[nodiscard]] bool is_static() const override { return true; }
  };
  turn<std::uint64_t> current([] { return std::make_unique<filled_at_once>(); }, work, {0, 0});
  EXPECT_TRUE(current.time(operation::copy)->hit_work_limit);
  EXPECT_FALSE(current.gave_up());
}

}  // namespace
}  // namespace kwise
