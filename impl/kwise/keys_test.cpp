#include <gmock/gmock.h>

#include <cctype>
#include <cmath>
#include <kwise/flat_map.hpp>
#include <kwise/flat_set.hpp>
#include <kwise/tables/avl_map.hpp>
#include <kwise/tables/chained_map.hpp>
#include <limits>
#include <set>
#include <string>
#include <vector>

namespace kwise {
namespace {

/// The keys are distinct, so they get an element each and, but for a chance below 2^-40, a word each.
template <class Key>
void expect_told_apart(const std::vector<Key>& keys) {
  flat_set<Key, multiply_add_shift> set(keys.begin(), keys.end(), table_seed{1});
  EXPECT_EQ(set.size(), keys.size());
  const detail::key_hasher<Key, multiply_add_shift> hasher(table_seed{1});
  std::set<std::uint64_t> values;
  for (const Key& key : keys) {
    values.insert(hasher(key));
    EXPECT_EQ(set.erase(key), 1U);
  }
  EXPECT_EQ(values.size(), keys.size());
}

struct grid_point {
  int x, y;
  std::string remark;  // no part of the key

  bool operator==(const grid_point& other) const { return x == other.x && y == other.y; }
  friend auto kwise_key_fields(const grid_point& point) { return std::tie(point.x, point.y); }
};

struct versioned_symbol {
  std::string name;
  int version;

  operator std::string_view() const { return name; }  // NOLINT(google-explicit-constructor)
  auto operator<=>(const versioned_symbol&) const = default;
};

struct any_case : std::char_traits<char> {
  static int compare(const char* a, const char* b, std::size_t size) {
    for (std::size_t i = 0; i < size; ++i) {
      const int order = std::tolower(static_cast<unsigned char>(a[i])) - std::tolower(static_cast<unsigned char>(b[i]));
      if (order != 0) return order;
    }
    return 0;
  }
};

static_assert(flat_key<const void*> && flat_key<std::tuple<>> && flat_key<std::array<grid_point, 2>>);
static_assert(!flat_key<std::vector<int>> && !flat_key<std::pair<int, std::set<int>>>);

TEST(keys, numbers_of_every_width_and_pointers_are_told_apart) {
  const std::array<int, 2> places{};
  expect_told_apart<const int*>({nullptr, places.data(), places.data() + 1});
  expect_told_apart<double>({0, 1, -1, 0x1p-1074, HUGE_VAL, -HUGE_VAL});
  expect_told_apart<long double>({0, 1, -1, 2, 1 + std::numeric_limits<long double>::epsilon(), HUGE_VALL, -HUGE_VALL});
  std::vector<uint128> wide{0};
  for (unsigned bit = 0; bit < 128; ++bit) wide.push_back(uint128{1} << bit);
  expect_told_apart(wide);
}

TEST(keys, the_two_zeros_are_one_key_and_a_nan_is_never_found) {
  flat_set<double, multiply_add_shift> set({0.0, -0.0, NAN}, table_seed{1});
  EXPECT_EQ(set.size(), 2U);
  EXPECT_FALSE(set.contains(NAN));
  using with_zeros = std::pair<float, long double>;
  EXPECT_TRUE((flat_set<with_zeros, multiply_add_shift>{with_zeros(0.0F, 0.0L)}.contains({-0.0F, -0.0L})));
}

TEST(keys, moving_a_boundary_between_parts_changes_the_hash_value) {
  using namespace std::string_literals;
  expect_told_apart<std::pair<std::string, std::string>>(
      {{"", ""}, {"a", ""}, {"", "a"}, {"\0"s, ""}, {"", "\0"s}, {"abcdefg", "h"}, {"abcdefgh", ""}, {"", "abcdefgh"}});
  constexpr std::uint64_t prime = detail::prime_61;
  expect_told_apart<std::array<std::uint64_t, 2>>({{0, 0}, {1, 0}, {0, 1}, {prime, 0}, {0, prime}, {0, 1ULL << 32}});
  expect_told_apart<std::u16string>({u"", u"a", std::u16string(u"a\0", 2), u"\u0161", u"abcd", u"abce"});
}

TEST(keys, a_struct_joins_by_its_fields_and_its_own_equality_decides) {
  expect_told_apart<grid_point>({{1, 2}, {2, 1}, {0, 3}, {3, 0}});
  const flat_set<grid_point, multiply_add_shift> points{{1, 2, "first"}, {1, 2, "second"}};
  ASSERT_EQ(points.size(), 1U);
  EXPECT_EQ(points.find({1, 2})->remark, "first");
}

TEST(keys, a_string_s_own_traits_decide_which_letters_are_equal) {
  flat_set<std::basic_string<char, any_case>, multiply_add_shift> names{"Content-Length", "content-length", "Host"};
  EXPECT_EQ(names.size(), 2U);
  EXPECT_TRUE(names.contains("HOST"));
}

template <class Map>
void expect_both_versions() {
  Map map;
  map[{"memcpy", 1}] = 10;
  map[{"memcpy", 2}] = 20;
  EXPECT_EQ(map.size(), 2U);
  EXPECT_EQ(map.at(versioned_symbol{"memcpy", 1}), 10);
  EXPECT_FALSE(map.contains(versioned_symbol{"memcpy", 3}));
  EXPECT_TRUE(map.contains("memcpy"));
  EXPECT_EQ(map.erase(versioned_symbol{"memcpy", 1}), 1U);
  EXPECT_EQ(map.at(versioned_symbol{"memcpy", 2}), 20);
}

TEST(keys, keys_with_one_text_stay_apart_if_their_own_equality_says_so) {
  expect_both_versions<flat_map<versioned_symbol, int, multiply_add_shift>>();
  expect_both_versions<chained_map<versioned_symbol, int>>();
  expect_both_versions<avl_map<versioned_symbol, int>>();
}

}  // namespace
}  // namespace kwise
