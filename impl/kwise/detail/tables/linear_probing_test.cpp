#include <gmock/gmock.h>

#include <kwise/flat_map.hpp>
#include <map>
#include <memory>
#include <vector>

namespace kwise {
namespace {

struct keys_as_hash_values {
  static constexpr family_spec spec() { return {}; }
  std::uint64_t operator()(std::uint64_t key) const { return key; }
};

struct probe_total {
  std::uint64_t* probes;
  void probe(std::size_t count) const { *probes += count; }
  void touch(const void* /*address*/, std::size_t /*bytes*/) const {}
  void rehash() const {}
};

template <class Family>
using probed_map =
    flat_map<std::uint64_t, int, Family, std::allocator<std::pair<const std::uint64_t, int>>, probe_total>;

constexpr std::size_t run_slots = 128;

/// One run of 100 keys, with homes from slot 120 to slot 5, so that it wraps and is longer than a group of tags.
flat_map<std::uint64_t, int, keys_as_hash_values> wrapping_run(std::uint64_t seed) {
  flat_map<std::uint64_t, int, keys_as_hash_values> map(run_slots, keys_as_hash_values());
  word_stream words(seed);
  for (int i = 0; i < 100; ++i) {
    const std::uint64_t home = (120 + draw_below(words, 14)) % run_slots;
    map[home << 57 | draw_bits(words, 57)] = i;
  }
  return map;
}

TEST(flat_map_erase, while_iterating_visits_every_element_of_a_wrapping_run_once) {
  for (int kept_share = 1; kept_share <= 5; ++kept_share) {
    auto map = wrapping_run(1);
    const auto before = map;
    std::vector<int> visits(100);
    for (auto it = map.begin(); it != map.end();) {
      ++visits[static_cast<std::size_t>(it->second)];
      it = (it->second + 1) % kept_share == 1 ? std::next(it) : map.erase(it);
    }
    EXPECT_THAT(visits, testing::Each(1));
    for (const auto& [key, value] : before) EXPECT_EQ(map.contains(key), (value + 1) % kept_share == 1);
  }
}

TEST(flat_map_erase, a_range_removes_just_its_elements_and_iteration_goes_on_with_the_rest) {
  for (int first = 0; first <= 100; first += 9) {
    for (int last = 100; last >= first; last -= 13) {
      auto map = wrapping_run(2);
      const std::vector<std::pair<std::uint64_t, int>> order(map.begin(), map.end());
      const auto rest = map.erase(std::next(map.cbegin(), first), std::next(map.cbegin(), last));
      ASSERT_EQ(std::map(rest, map.end()), std::map(order.begin() + last, order.end()));
      for (int i = 0; i < 100; ++i)
        ASSERT_EQ(map.contains(order[static_cast<std::size_t>(i)].first), i < first || i >= last);
    }
  }
}

double mean_hit_probes(const auto& map, std::uint64_t& probes) {
  probes = 0;
  for (const auto& element : map) static_cast<void>(map.find(element.first));
  return static_cast<double>(probes) / static_cast<double>(map.size());
}

TEST(flat_map_faults, copying_in_iteration_order_is_linear_even_under_one_seed) {
  constexpr std::uint64_t count = 12000;
  std::uint64_t probes = 0;
  const auto probes_to_copy = [&](probed_map<polynomial<5>> source) {
    probed_map<polynomial<5>> target = source;
    for (std::uint64_t key = 0; key < count; ++key) source[key] = 0;
    probes = 0;
    for (const auto& element : source) target.insert(element);
    return static_cast<double>(probes) / count;
  };
  // An insertion costs 13 probes at the highest load, and about 4.5 over a table's life.
  const probed_map<polynomial<5>> seeded(table_seed{1}, {}, {&probes});
  EXPECT_LT(probes_to_copy(seeded), 13);
  // The fault itself, which a function that is kept for life does have.
  EXPECT_GT(
      probes_to_copy({0, seeded.hash_function(), std::allocator<std::pair<const std::uint64_t, int>>(), {&probes}}),
      200);
}

TEST(flat_map_faults, ten_million_erase_and_insert_pairs_leave_a_fresh_table) {
  constexpr std::uint64_t size = 500;
  constexpr std::uint64_t pairs = 10'000'000;
  word_stream words(1);
  const auto function = multiply_add_shift::draw(words);
  const auto key_number = [](std::uint64_t i) { return i * i * 0x9e3779b97f4a7c15; };
  std::uint64_t probes = 0;
  probed_map<multiply_add_shift> churned(1024, function, {}, {&probes});
  probed_map<multiply_add_shift> fresh = churned;
  for (std::uint64_t i = 0; i < pairs + size; ++i) {
    if (i >= size) churned.erase(key_number(i - size));
    churned.try_emplace(key_number(i));
  }
  for (std::uint64_t i = pairs; i < pairs + size; ++i) fresh.try_emplace(key_number(i));
  EXPECT_EQ(churned, fresh);
  EXPECT_EQ(churned.bucket_count(), 1024U);
  EXPECT_EQ(mean_hit_probes(churned, probes), mean_hit_probes(fresh, probes));
}

TEST(flat_map_faults, keys_with_one_home_cost_exactly_n_squared_over_two_and_no_more_memory) {
  constexpr std::uint64_t count = 1500;
  std::uint64_t probes = 0;
  probed_map<keys_as_hash_values> map(0, keys_as_hash_values(), std::allocator<std::pair<const std::uint64_t, int>>(),
                                      {&probes});
  for (std::uint64_t i = 0; i < count; ++i) map[i << 20] = 0;
  EXPECT_EQ(probes, count * (count + 1) / 2);
  EXPECT_EQ(map.bucket_count(), 2048U);
  EXPECT_EQ(mean_hit_probes(map, probes), (count + 1) / 2.0);
}

/// Counts down to a failure, in an allocation or in the copy of a value.
int steps_to_failure = -1;
void step_towards_failure() {
  if (steps_to_failure >= 0 && steps_to_failure-- == 0) throw std::bad_alloc();
}

template <class T>
struct failing_allocator : std::allocator<T> {
  failing_allocator() = default;
  template <class Other>
  explicit failing_allocator(const failing_allocator<Other>& /*other*/) {}
  T* allocate(std::size_t count) {
    step_towards_failure();
    return std::allocator<T>::allocate(count);
  }
};

struct copied_only {
  explicit copied_only(int value) : number(std::make_shared<int>(value)) {}
  copied_only(const copied_only& other) : number(other.number) { step_towards_failure(); }
  std::shared_ptr<int> number;
};

struct copied_or_moved : copied_only {
  using copied_only::copied_only;
  copied_or_moved(const copied_or_moved&) = default;
  copied_or_moved(copied_or_moved&& other) noexcept : copied_only(0) { number.swap(other.number); }
};

template <class Value>
void expect_nothing_lost_at_any_failure() {
  flat_map<int, Value, multiply_add_shift, failing_allocator<std::pair<const int, Value>>> map(table_seed{1});
  int failures = 0;
  for (int key = 0; key < 60; ++key) {
    const Value value(key);
    for (int steps = 0; !map.contains(key); ++steps) {
      const std::size_t slots = map.bucket_count();
      steps_to_failure = steps;
      try {
        map.try_emplace(key, value);
      } catch (const std::bad_alloc&) {
        ++failures;
        ASSERT_EQ(map.size(), static_cast<std::size_t>(key));
        ASSERT_EQ(map.bucket_count(), slots);
        ASSERT_EQ(value.number.use_count(), 1);
      }
      steps_to_failure = -1;
      for (int kept = 0; kept < key; ++kept) ASSERT_EQ(*map.at(kept).number, kept);
    }
  }
  EXPECT_GT(failures, 60);
  steps_to_failure = 0;  // erasing neither copies nor allocates
  EXPECT_EQ(erase_if(map, [](const auto& element) { return element.first % 2 == 0; }), 30U);
  steps_to_failure = -1;
}

TEST(flat_map_growth, loses_nothing_if_a_copy_or_an_allocation_throws) {
  expect_nothing_lost_at_any_failure<copied_only>();
  expect_nothing_lost_at_any_failure<copied_or_moved>();
}

}  // namespace
}  // namespace kwise
