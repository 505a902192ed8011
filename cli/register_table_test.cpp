#include "cli/register_table.hpp"

#include <gmock/gmock.h>

#include <map>
#include <unordered_map>

#include "bench/plans/registered_table_steps.hpp"
#include "bench/timing/contender.hpp"
#include "cli/testing/command_run.hpp"
#include "props/tables/model/test_registered.hpp"
#include "reports/results/selection.hpp"

namespace kwise::cli {
namespace {

enum class map_fault : std::uint8_t { none, reserves_zero, keeps_old_value, leaks };

/// The least that a registered map may be: it has no default constructor, cannot be moved, and has only the operations
/// of `dictionary`.
template <class Key>
class least_map {
 public:
  using key_type = Key;
  using mapped_type = std::uint64_t;

  explicit least_map(map_fault fault) : fault_(fault) {}
  least_map(const least_map&) = delete;

  [[nodiscard]] std::size_t size() const { return map_.size(); }
  [[nodiscard]] auto begin() const { return map_.begin(); }
  [[nodiscard]] auto end() const { return map_.end(); }
  [[nodiscard]] auto find(const Key& key) const {
    return fault_ == map_fault::reserves_zero && key == Key() ? end() : map_.find(key);
  }

  void insert_or_assign(const Key& key, std::uint64_t value) {
    if (fault_ != map_fault::keeps_old_value || !map_.contains(key)) map_[key] = value;
  }

  std::size_t erase(const Key& key) {
    if (fault_ == map_fault::leaks) ++thread_allocations.live_bytes;
    return map_.erase(key);
  }

 private:
  map_fault fault_;
  std::map<Key, std::uint64_t, std::less<>, counting_allocator<std::pair<const Key, std::uint64_t>>> map_;
};

/// A sweep starts again after each erasure, or else skips the next element.
struct careless_sweep_map : std::unordered_map<std::uint64_t, std::uint64_t> {
  bool starts_again = true;

  using unordered_map::erase;
  iterator erase(iterator position) {
    const auto next = unordered_map::erase(position);
    return starts_again ? begin() : next == end() ? next : std::next(next);
  }
};

table_registration register_least_map(std::string name, map_fault fault = map_fault::none) {
  return {std::move(name), "a tree", [fault] { return least_map<std::uint64_t>(fault); },
          [fault](word_stream& /*words*/) { return least_map<std::string>(fault); }};
}

table_registration register_careless_map(bool starts_again) {
  return {"careless", "a hash table", [starts_again] { return careless_sweep_map{{}, starts_again}; }};
}

std::string properties_outcome() {
  std::ostringstream out;
  const int code = model::test_registered_tables(out);
  return out.str() + "exit " + std::to_string(code);
}

TEST(registered_table, passes_the_properties_unless_a_fault_is_planted) {
  EXPECT_THAT(properties_outcome(), testing::EndsWith("exit 2"));
  {
    const table_registration sound = register_least_map("tree");
    EXPECT_EQ(properties_outcome(),
              "tree, integer keys: agrees with std::map\ntree, string keys: agrees with std::map\nexit 0");
  }
  for (const map_fault fault : {map_fault::reserves_zero, map_fault::keeps_old_value, map_fault::leaks}) {
    const table_registration faulty = register_least_map("tree", fault);
    EXPECT_THAT(properties_outcome(), testing::ContainsRegex("integer keys: FAILED.*string keys: FAILED.*exit 1$"));
  }
}

TEST(registered_table, may_meet_an_element_twice_in_a_sweep_but_may_not_skip_one) {
  for (const bool starts_again : {true, false}) {
    const table_registration careless = register_careless_map(starts_again);
    EXPECT_THAT(properties_outcome(), testing::ContainsRegex(starts_again ? "twice\nexit 0" : "sweep\\(.*exit 1"));
  }
}

results_file bench_of_registered(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"bench", "--effort=quick", "--json"});
  return command_run(std::move(arguments)).results();
}

TEST(registered_table, is_listed_and_is_what_bench_times_beside_the_yardstick) {
  const table_registration tree = register_least_map("tree");
  EXPECT_THAT(command_run({"list"}).out.str(), testing::ContainsRegex("registered:.*tree +a tree"));
  const results_file file = bench_of_registered({"--size=8", "--keys=strings", "--op=miss,hit-batch"});
  const selection of_tree = selection(file.results).where({{"table", "tree"}, {"family", "own"}});
  EXPECT_THAT(of_tree.metric("time_ratio").distinct("operation"), testing::ElementsAre("miss"));
  EXPECT_EQ(of_tree.metric("bytes_per_key").size(), 1);
  EXPECT_TRUE(selection(file.results).where({{"table", "flat"}}).empty());
}

TEST(registered_table, is_given_a_fixed_size_only_if_it_can_take_one) {
  const table_registration tree = register_least_map("tree");
  const table_registration careless = register_careless_map(true);
  const results_file file = bench_of_registered({"--slots=16", "--op=miss"});
  EXPECT_THAT(selection(file.results).distinct("table"), testing::ElementsAre("absl", "careless"));
  EXPECT_THAT(file.context.notes, testing::Contains(testing::HasSubstr("no rehash()")));
}

TEST(registered_table, adds_steps_to_the_report_only_while_it_is_registered) {
  {
    const table_registration tree = register_least_map("tree");
    EXPECT_FALSE(registered_table_steps({}).empty());
  }
  EXPECT_TRUE(registered_table_steps({}).empty());
}

std::string refusal_of_command(std::vector<std::string> arguments) {
  const command_run run(std::move(arguments));
  return run.code == exit_code::bad_input ? run.err.str() : "not refused";
}

TEST(registered_table, is_refused_under_a_name_that_is_taken_or_malformed) {
  const table_registration first = register_least_map("tree");
  for (const auto& [name, why] : std::map<std::string, std::string>{
           {"tree", "twice"}, {"flat", "kwise's own"}, {"absl", "kwise's own"}, {"a,b", "letters"}, {"", "letters"}}) {
    const table_registration second = register_least_map(name);
    EXPECT_THAT(refusal_of_command({"list"}), testing::HasSubstr(why));
    EXPECT_THAT(refusal_of_command({"bench"}), testing::HasSubstr("'" + name + "'"));
  }
  EXPECT_THAT(refusal_of_command({"bench", "--table=tree", "--large-values"}), testing::HasSubstr("large_value"));
}

TEST(registered_table, is_not_timed_if_it_was_compiled_otherwise_than_its_peers) {
  const table_registration tree = register_least_map("tree");
  auto traits = kwise::detail::traits_of_this_file;
  traits[1].expansion = "3";
  kwise::detail::table_registry().back().compiled_as = traits;
  EXPECT_THAT(refusal_of_command({"bench"}), testing::HasSubstr("tree was compiled with __GNUC__=3 and its peers"));
}

}  // namespace
}  // namespace kwise::cli
