#include "baselines/subjects/user_family.hpp"

#include <gmock/gmock.h>

#include <cstdlib>

#include "baselines/subjects/pointer_function.hpp"
#include "baselines/subjects/rescaled_functions.hpp"
#include "support/scratch_folder.hpp"

namespace kwise {
namespace {

/// A few values of the family's first draw, as a table sees them.
std::vector<std::uint64_t> values_for_a_table(const family_entry& family, bool with_strings = true) {
  word_stream words(9);
  const any_function function = family.draw(words);
  std::vector<std::uint64_t> values{0, 1, 1000, 65535};
  function.hash_batch(values, values);
  values.push_back(left_aligned_value(function, std::uint64_t{77}));
  if (with_strings) values.push_back(left_aligned_value(function, std::string_view("a string key")));
  return values;
}

TEST(user_family, a_catalog_family_behind_a_pointer_is_the_same_function) {
  for (const std::string& name : all_family_names())
    EXPECT_EQ(values_for_a_table(behind_pointer(*find_family(name))), values_for_a_table(*find_family(name))) << name;
}

TEST(user_family, what_is_timed_is_what_was_counted) {
  const scratch_folder folder;
  setenv("XDG_CACHE_HOME", folder.path().c_str(), 1);
  const std::string integers = folder.file(
      "integers.c", "uint64_t kwise_hash(const uint64_t* s, uint64_t k) { return (s[0] * k + s[1]) % 600; }");
  const std::string bytes = folder.file("bytes.c",
                                        "uint64_t kwise_hash_bytes(const uint64_t* s, const void* d, size_t n) {"
                                        "  return n ? s[0] * n + *(const unsigned char*)d : 0; }");
  const std::string wide = folder.file("wide.c",
                                       "void kwise_setup(const uint64_t* s, uint64_t* state) { *state = s[1] | 1; }"
                                       "unsigned __int128 kwise_hash128(const uint64_t* state, uint64_t k) {"
                                       "  return (unsigned __int128)*state * *state * k; }");
  EXPECT_THROW(user_file(wide, {}), subject_error);
  for (const user_family& family :
       {user_file(integers, {.max_value = 599}), user_file(integers, {.max_value = 1023, .seed_bits = 70}),
        user_file(wide, {.bits = bit_field{50, 100}}), user_file(bytes, {.bits = bit_field{3, 20}}),
        user_narrowing(*find_family("poly2"), {.bits = bit_field{3, 20}}), user_file(bytes, {}),
        user_narrowing(*find_family("poly2-m61"), {.max_value = 599}),
        user_narrowing(*find_family("xxh3"), {.max_value = 255})}) {
    EXPECT_EQ(values_for_a_table(family.timed.value()), values_for_a_table(family.counted)) << family.name();
    EXPECT_EQ(family.notes().size(), family.box->spec().max_value == 599 ? 1U : 0U);
  }
}

struct key_as_value {
  std::uint64_t max_value;
  [[nodiscard]] family_spec spec() const { return {.max_value = max_value}; }
  std::uint64_t operator()(std::uint64_t key) const { return key; }
};

TEST(user_family, a_range_is_stretched_evenly_over_the_top_bits) {
  for (const std::uint64_t range : {3UL, 600UL, (1UL << 32) + 15, (1UL << 63) + 1, 15UL << 60}) {
    ASSERT_TRUE(detail::needs_stretching({.max_value = range - 1}));
    const detail::stretched_function stretched(key_as_value{range - 1});
    for (const std::uint64_t value : {0UL, 1UL, range / 3, range - 1})
      EXPECT_LE(detail::low_word((uint128{value} << 64) / range) - stretched(value), 2U) << value << " of " << range;
  }
  for (const std::uint64_t max_value : {1UL, 255UL, (1UL << 61) - 2, ~0UL})
    EXPECT_FALSE(detail::needs_stretching({.max_value = max_value}));
}

TEST(user_family, a_low_home_is_the_unstretched_value_mod_the_slots) {
  const subject_options shape{.max_value = 99'999};
  const user_family low = user_narrowing(*find_family("poly2"), shape, home_end::low);
  EXPECT_EQ(low.name(), "poly2 (values below 100000, low home)");
  for (const family_entry& family : {low.counted, low.timed.value()}) {
    word_stream words(4);
    word_stream same = words;
    EXPECT_EQ(left_aligned_value(family.draw_for_slots(words, 1024), std::uint64_t{7}) >> 54,
              narrowed_family(*find_family("poly2"), shape).draw(same)(7) % 1024);
  }
}

TEST(user_family, a_narrowed_family_has_a_name_of_its_own) {
  EXPECT_EQ(user_narrowing(*find_family("poly5"), {.max_key = 65535, .max_value = 999}).name(),
            "poly5 (16-bit keys, values below 1000)");
}

}  // namespace
}  // namespace kwise
