// The interface. tables/linear_probing_test.cpp has the behaviour of the algorithms.
#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <kwise/dictionary.hpp>
#include <kwise/flat_map.hpp>
#include <memory>
#include <memory_resource>
#include <numeric>
#include <string>
#include <vector>

namespace kwise {
namespace {

using namespace std::string_literals;
using testing::Pair;
using testing::UnorderedElementsAre;
using int_map = flat_map<int, int>;
using text_map = flat_map<std::string, std::string, multiply_add_shift>;

static_assert(dictionary<int_map> && std::ranges::forward_range<int_map> && std::ranges::forward_range<const int_map>);
static_assert(std::is_nothrow_move_constructible_v<text_map> && std::is_nothrow_move_assignable_v<text_map>);
static_assert(!std::is_convertible_v<int_map::const_iterator, int_map::iterator>);
static_assert(std::same_as<decltype(flat_map{std::pair(1, 2)}), int_map>);
static_assert(std::same_as<decltype(flat_map{int_map::value_type(1, 2)}), int_map>);

int_map squares_below(int count, table_seed seed = {1}) {
  int_map map(seed);
  for (int i = 0; i < count; ++i) map[i] = i * i;
  return map;
}

std::vector<int> keys_in_order(const int_map& map) {
  std::vector<int> keys;
  for (const auto& [key, value] : map) keys.push_back(key);
  return keys;
}

TEST(flat_map, an_empty_map_has_no_array_and_answers_everything) {
  int_map map;
  EXPECT_EQ(map.bucket_count(), 0U);
  EXPECT_EQ(map.begin(), map.end());
  EXPECT_EQ(map.find(0), map.end());
  EXPECT_EQ(map.erase(0), 0U);
  EXPECT_EQ(map.erase(map.begin(), map.end()), map.end());
  EXPECT_EQ(map.load_factor(), 0);
  EXPECT_THROW(map.at(0), std::out_of_range);
  map.clear();
  EXPECT_EQ(map, int_map{});
}

TEST(flat_map, constructors_take_ranges_and_keep_the_first_of_equal_keys) {
  const std::vector<std::pair<int, int>> pairs{{1, 10}, {2, 20}, {1, 30}};
  const auto first_two = UnorderedElementsAre(Pair(1, 10), Pair(2, 20));
  EXPECT_THAT(int_map(pairs.begin(), pairs.end()), first_two);
  EXPECT_THAT(int_map(pairs.begin(), pairs.end(), table_seed{3}), first_two);
  EXPECT_THAT((int_map{{1, 10}, {2, 20}, {1, 30}}), first_two);
  EXPECT_EQ(int_map(pairs.begin(), pairs.end(), 100).bucket_count(), 128U);
  EXPECT_EQ(int_map({{1, 10}}, 100).bucket_count(), 128U);
  int_map assigned = squares_below(5);
  assigned = {{1, 10}, {2, 20}};
  EXPECT_THAT(assigned, first_two);
}

TEST(flat_map, every_form_of_insertion_keeps_or_replaces_as_the_standard_says) {
  text_map map;
  const text_map::value_type named{"named", "1"};
  EXPECT_TRUE(map.insert(named).second);
  EXPECT_FALSE(map.insert({"named", "2"}).second);
  EXPECT_TRUE(map.insert(std::pair("converted", "3")).second);
  EXPECT_EQ(map.insert(map.end(), {"hinted", "4"})->second, "4");
  EXPECT_EQ(map.emplace_hint(map.begin(), "hinted", "5")->second, "4");
  map.emplace(std::piecewise_construct, std::tuple(2U, 'k'), std::tuple(3U, 'v'));
  map.emplace();
  EXPECT_FALSE(map.try_emplace("kk", "6").second);
  EXPECT_EQ(map.try_emplace(map.cend(), "tried", 2U, '7')->second, "77");
  EXPECT_FALSE(map.insert_or_assign("converted", "8").second);
  EXPECT_EQ(map.insert_or_assign(map.end(), "assigned"s, "9")->second, "9");
  map["indexed"] += "0";
  EXPECT_THAT(map,
              UnorderedElementsAre(Pair("named", "1"), Pair("converted", "8"), Pair("hinted", "4"), Pair("kk", "vvv"),
                                   Pair("", ""), Pair("tried", "77"), Pair("assigned", "9"), Pair("indexed", "0")));
}

TEST(flat_map, strings_are_looked_up_by_view_and_may_hold_any_byte) {
  text_map map{{"a\0b"s, "zero inside"}, {"a", "short"}, {"a\0"s, "zero at the end"}, {"", "empty"}};
  EXPECT_EQ(map.at(std::string_view("a\0b", 3)), "zero inside");
  EXPECT_EQ(map.at("a"), "short");
  EXPECT_EQ(map.at(std::string_view()), "empty");
  const auto [first, last] = std::as_const(map).equal_range("a\0"s);
  EXPECT_EQ(std::distance(first, last), 1);
  EXPECT_EQ(map.equal_range("b"), std::pair(map.end(), map.end()));
  EXPECT_EQ(map.erase("a"), 1U);
  EXPECT_EQ(map.count("a"), 0U);
}

TEST(flat_map, no_integer_key_is_reserved) {
  flat_map<std::uint64_t, int> map{{0, 1}, {~0ULL, 2}, {(1ULL << 61) - 1, 3}};
  EXPECT_THAT(map, UnorderedElementsAre(Pair(0U, 1), Pair(~0ULL, 2), Pair((1ULL << 61) - 1, 3)));
  EXPECT_EQ(map.at(0) + map.at(~0ULL) + map.at((1ULL << 61) - 1), 6);
}

TEST(flat_map, a_key_outside_the_domain_is_an_error_and_changes_nothing) {
  flat_map<std::int64_t, int, polynomial<2, mersenne61>> map{{7, 1}};
  EXPECT_THROW(map[(1LL << 61) - 1], std::domain_error);
  EXPECT_THROW(map[-1], std::domain_error);
  EXPECT_THAT(map, UnorderedElementsAre(Pair(7, 1)));
  EXPECT_EQ(key_word(-1), 0xffffffffU);
}

TEST(flat_map, move_only_values_survive_growth_and_a_failed_try_emplace) {
  flat_map<int, std::unique_ptr<int>> map;
  for (int i = 0; i < 100; ++i) map.emplace(i, std::make_unique<int>(i));
  auto spare = std::make_unique<int>(-1);
  EXPECT_FALSE(map.try_emplace(5, std::move(spare)).second);
  ASSERT_NE(spare, nullptr);  // NOLINT(bugprone-use-after-move): not moving is the promise
  map.insert_or_assign(5, std::move(spare));
  erase_if(map, [](const auto& element) { return element.first % 2 == 0; });
  const auto moved = std::move(map);
  for (int i = 1; i < 100; i += 2) EXPECT_EQ(*moved.at(i), i == 5 ? -1 : i);
}

TEST(flat_map, an_argument_may_refer_to_an_element_while_the_table_grows) {
  const std::string long_text(40, 'x');
  text_map map{{"0", long_text}};
  for (int i = 1; i < 200; ++i) map.try_emplace(std::to_string(i), map.at(std::to_string(i - 1)));
  for (const auto& [key, value] : map) EXPECT_EQ(value, long_text);
}

TEST(flat_map, copies_are_equal_whatever_their_function_and_moves_leave_a_usable_map) {
  int_map original(squares_below(0));
  for (int i = 99; i >= 0; --i) original[i] = i * i;
  int_map copy;
  copy = original;
  EXPECT_EQ(copy, squares_below(100, {2}));
  copy[7] = 0;
  EXPECT_NE(copy, original);
  copy.erase(7);
  copy[100] = 49;
  EXPECT_NE(copy, original);

  const int* const address = &original.at(3);
  const auto position = original.find(3);
  int_map moved = std::move(original);
  swap(moved, copy);
  EXPECT_EQ(&copy.at(3), address);
  EXPECT_EQ(copy.find(3), position);
  original[1] = 1;  // NOLINT(bugprone-use-after-move): it must be usable
  EXPECT_THAT(original, UnorderedElementsAre(Pair(1, 1)));
}

TEST(flat_map, a_seed_repeats_the_layout_and_without_one_each_table_has_its_own) {
  EXPECT_EQ(keys_in_order(squares_below(200, {5})), keys_in_order(squares_below(200, {5})));
  EXPECT_NE(keys_in_order(squares_below(200, {5})), keys_in_order(squares_below(200, {6})));
  const int_map unseeded{{1, 1}};
  EXPECT_NE(unseeded.hash_function(), (int_map{{1, 1}}).hash_function());  // equal with probability 2^-320
  EXPECT_NE(unseeded.hash_function(), int_map(unseeded).hash_function());
}

struct counted_draws : multiply_add_shift {
  static inline int count = 0;

  static counted_draws draw(word_stream& words) {
    ++count;
    return {multiply_add_shift::draw(words)};
  }
};

TEST(flat_map, no_function_is_drawn_before_the_first_insertion) {
  counted_draws::count = 0;
  flat_map<int, int, counted_draws> map;
  auto copy = map;
  EXPECT_FALSE(copy.contains(1));
  EXPECT_EQ(copy.erase(1), 0U);
  EXPECT_EQ(counted_draws::count, 0);
  map[1] = map[1] + 1;
  EXPECT_EQ(counted_draws::count, 1);
}

TEST(flat_map, forked_children_draw_functions_of_their_own) {
  const auto next_value = [] { return int_map{{1, 1}}.hash_function()(0); };
  next_value();  // the parent has a stream for them to inherit
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  std::array<std::uint64_t, 2> values{};
  for (std::uint64_t& value : values) {
    const pid_t child = fork();
    if (child == 0) {
      value = next_value();
      _exit(write(ends[1], &value, sizeof value) == sizeof value ? 0 : 1);
    }
    int status = 1;
    waitpid(child, &status, 0);
    ASSERT_EQ(status, 0);
    ASSERT_EQ(read(ends[0], &value, sizeof value), ssize_t{sizeof value});
  }
  for (const int end : ends) close(end);
  EXPECT_NE(values[0], values[1]);
}

TEST(flat_map, a_value_may_hold_a_map_of_its_own_type) {
  struct trie {
    flat_map<char, trie> children;
  };
  trie root;
  for (const std::string_view word : {"tea", "ten", "to"}) {
    trie* node = &root;
    for (const char letter : word) node = &node->children[letter];
  }
  const trie copy = root;
  EXPECT_EQ(copy.children.at('t').children.at('e').children.size(), 2U);
}

TEST(flat_map, a_view_inserts_its_text) {
  text_map map;
  map[std::string_view("a")] = "1";
  EXPECT_FALSE(map.try_emplace(std::string_view("a"), "2").second);
  map.insert_or_assign(std::string_view("b"), "3");
  EXPECT_THAT(map, UnorderedElementsAre(Pair("a", "1"), Pair("b", "3")));
}

TEST(flat_map, merge_takes_the_absent_keys_and_leaves_the_others) {
  text_map target;
  text_map source;
  for (int i = 0; i < 300; ++i) {
    if (i % 3 == 0) target[std::to_string(i)] = "kept";
    source[std::to_string(i)] = "offered";
  }
  target.merge(source);
  EXPECT_EQ(source.size(), 100U);
  for (int i = 0; i < 300; ++i) {
    ASSERT_EQ(target.at(std::to_string(i)), i % 3 == 0 ? "kept" : "offered");
    ASSERT_EQ(source.contains(std::to_string(i)), i % 3 == 0);
  }
}

TEST(flat_map, erasing_behind_an_iterator_meets_every_element_once) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const int count = 1 + static_cast<int>(seed % 102);
    const auto is_erased = [seed](int key) { return seed % 4 == 0 || key % 3 != 0; };
    int_map map = squares_below(count, {seed});
    std::vector<int> visits(static_cast<std::size_t>(count));
    for (auto it = map.begin(); it != map.end();) {
      ++visits.at(static_cast<std::size_t>(it->first));
      if (is_erased(it->first)) {
        map.erase(it++);
      } else {
        ++it;
      }
    }
    ASSERT_THAT(visits, testing::Each(1));
    ASSERT_EQ(keys_in_order(map).size(), map.size());
    for (int key = 0; key < count; ++key) ASSERT_EQ(map.contains(key), !is_erased(key));
  }
}

TEST(flat_map, an_iterator_held_across_insertions_meets_each_older_element_once) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    int_map map = squares_below(20, {seed});
    map.reserve(100);
    std::vector<int> visits(20);
    int next_key = 20;
    for (const auto& element : map) {
      if (element.first < 20) ++visits[static_cast<std::size_t>(element.first)];
      for (int i = 0; i < 8 && next_key < 100; ++i) map[next_key++] = 0;
    }
    ASSERT_THAT(visits, testing::Each(1));
  }
}

TEST(flat_map, after_reserve_insertions_move_nothing) {
  for (const int count : {1, 6, 7, 102, 103, 1000}) {
    int_map map;
    map.reserve(static_cast<std::size_t>(count));
    const std::size_t slots = map.bucket_count();
    const int* const first = &map[0];
    for (int i = 1; i < count; ++i) map[i] = i;
    EXPECT_EQ(map.bucket_count(), slots);
    EXPECT_EQ(&map[0], first);
    EXPECT_LE(map.load_factor(), map.max_load_factor());
    EXPECT_GT(map.load_factor(), map.max_load_factor() / 2);
  }
}

TEST(flat_map, rehash_shrinks_and_absurd_settings_are_refused) {
  int_map map = squares_below(1000);
  erase_if(map, [](const auto& element) { return element.first >= 10; });
  map.rehash(0);
  EXPECT_EQ(map.bucket_count(), 16U);
  EXPECT_THROW(map.reserve(~std::size_t{0}), std::length_error);
  EXPECT_THROW(map.max_load_factor(0), std::invalid_argument);
  EXPECT_EQ(map, squares_below(10));
  map.max_load_factor(0.25F);
  map[10] = 100;
  EXPECT_EQ(map.bucket_count(), 64U);
}

TEST(flat_map, batches_agree_with_single_operations) {
  // The larger table takes the prefetching path.
  for (const std::size_t slots : {0U, 1U << 19}) {
    flat_map<std::uint64_t, std::uint64_t> map(slots);
    std::vector<std::uint64_t> keys(1500);
    std::vector<std::uint64_t> values(keys.size());
    std::iota(values.begin(), values.end(), 0);
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = i % 1100 * 2;
    EXPECT_EQ(map.insert_batch(keys, values), 1100U);
    for (const std::size_t count : {0U, 1U, 7U, 513U, 1500U}) {
      std::vector<const std::uint64_t*> found(count, values.data());
      map.find_batch(std::span(values).first(count), found);
      for (std::size_t i = 0; i < count; ++i) {
        ASSERT_EQ(found[i], i % 2 == 0 ? &map.at(i) : nullptr);
        if (i % 2 == 0) {
          ASSERT_EQ(*found[i], i / 2);
        }
      }
    }
    EXPECT_THROW(map.find_batch(keys, {}), std::invalid_argument);
    EXPECT_THROW(map.insert_batch(keys, {}), std::invalid_argument);
  }
}

TEST(flat_map, batches_take_strings) {
  flat_map<std::string, int> map;
  const std::vector<std::string> keys{"", "a", "b", "c", "d", "e", "f", "g", "a much longer key than the rest"};
  const std::vector values{0, 1, 2, 3, 4, 5, 6, 7};
  map.insert_batch(std::span(keys).subspan(1), values);
  std::vector<const int*> found(keys.size());
  map.find_batch(keys, found);
  EXPECT_EQ(found[0], nullptr);
  for (std::size_t i = 1; i < keys.size(); ++i) EXPECT_THAT(found[i], testing::Pointee(values[i - 1]));
}

TEST(flat_map, a_stateful_allocator_stays_with_its_map) {
  using pooled_map = flat_map<int, int, multiply_add_shift, std::pmr::polymorphic_allocator<int_map::value_type>>;
  std::pmr::monotonic_buffer_resource lasting;
  pooled_map target(&lasting);
  {
    std::pmr::monotonic_buffer_resource passing;
    pooled_map source({{1, 2}, {3, 4}}, pooled_map::allocator_type(&passing));
    target = std::move(source);
  }
  EXPECT_EQ(target.get_allocator().resource(), &lasting);
  EXPECT_THAT(target, UnorderedElementsAre(Pair(1, 2), Pair(3, 4)));
}

}  // namespace
}  // namespace kwise
