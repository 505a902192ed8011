#include "bench/keys/key_file.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <algorithm>
#include <set>

#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using integer_list = std::vector<std::uint64_t>;
using string_list = std::vector<std::string>;

integer_keys take_integers(const integer_list& keys, std::size_t count, std::uint64_t max_key = UINT64_MAX) {
  integer_keys taken = std::get<integer_keys>(key_file("list", keys, "").take(count, max_key, word_stream(1)));
  std::ranges::sort(taken.absent);
  return taken;
}

TEST(key_file, keeps_the_first_of_each_key_in_order) {
  const std::string long_key(40, 'x');
  const key_file file("list", string_list{"b", "b", long_key, "a", long_key, "b", "", "a"}, "text");
  EXPECT_EQ(std::get<string_list>(file.keys()), (string_list{"b", long_key, "a", ""}));
  EXPECT_EQ(file.description(), "list: 4 keys, read as text; 4 duplicates dropped");
}

TEST(key_file, stores_its_first_keys_and_searches_for_the_next) {
  const integer_keys keys = take_integers({9, 4, 7, 8, 1}, 2);
  EXPECT_EQ(keys.stored, (integer_list{9, 4}));
  EXPECT_EQ(keys.absent, (integer_list{7, 8}));
}

TEST(key_file, derived_integers_keep_the_stride_and_fill_gaps_first) {
  EXPECT_EQ(take_integers({5, 105, 305}, 3).absent, (integer_list{205, 405, 505}));
  EXPECT_EQ(take_integers({UINT64_MAX, UINT64_MAX - 1}, 2).absent, (integer_list{0, 1}));
  EXPECT_EQ(take_integers({0, 2, 4}, 3, 5).absent, (integer_list{1, 3, 5}));
  EXPECT_EQ(take_integers({1, 2, 999}, 2, 9).absent, (integer_list{3, 4}));
}

TEST(key_file, refuses_what_it_cannot_give) {
  EXPECT_THAT(refusal_of([] { take_integers({1, 2}, 3); }), testing::HasSubstr("has 2 distinct keys, too few for 3"));
  EXPECT_THAT(refusal_of([] { take_integers({1, 256}, 2, 255); }), testing::HasSubstr("has the key 256"));
  EXPECT_THAT(refusal_of([] { take_integers({0, 1, 2}, 3, 4); }), testing::HasSubstr("too few absent keys"));
  EXPECT_TRUE(key_file("", integer_list{0, 1}, "").take_stored(2, 1, word_stream(1)) == key_list(integer_list{0, 1}));
}

template <class Key>
void check_absent_keys_are_new(const std::vector<Key>& list) {
  const key_file file("list", list, "");
  const std::size_t count = *file.size() - *rc::gen::inRange<std::size_t>(0, *file.size() / 2 + 1);
  const auto keys = std::get<key_set<Key>>(file.take(count, UINT64_MAX, word_stream(1)));
  std::set<Key> all(keys.stored.begin(), keys.stored.end());
  all.insert(keys.absent.begin(), keys.absent.end());
  RC_ASSERT(keys.absent.size() == count && all.size() == 2 * count);
}

TEST(key_file, absent_keys_are_new_and_distinct) {
  EXPECT_TRUE(rc::check(check_absent_keys_are_new<std::uint64_t>));
  EXPECT_TRUE(rc::check(check_absent_keys_are_new<std::string>));
}

TEST(key_file, derived_strings_keep_the_length_and_alphabet_where_they_can) {
  const auto absent_for = [](const string_list& keys) {
    return std::get<string_keys>(key_file("", keys, "").take(keys.size(), 0, word_stream(1))).absent;
  };
  for (const std::string& key : absent_for({"acgtac", "ggtcaa", "ttacgc"})) {
    EXPECT_EQ(key.size(), 6U);
    EXPECT_EQ(key.find_first_not_of("acgt"), std::string::npos);
  }
  EXPECT_NE(absent_for({""}).at(0), "");
}

}  // namespace
}  // namespace kwise
