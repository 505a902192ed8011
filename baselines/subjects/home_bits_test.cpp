#include "baselines/subjects/home_bits.hpp"

#include <gmock/gmock.h>

#include "baselines/subjects/family_subject.hpp"

namespace kwise {
namespace {

std::uint64_t first_value(const family_entry& family, std::uint64_t key) {
  word_stream words(4);
  return family.draw(words)(key);
}

std::uint64_t home_in_1024_slots(const family_entry& family, std::uint64_t key) {
  return first_value(family, key) >> (family.spec.output_bits() - 10);
}

TEST(home_bits, a_low_home_is_the_value_mod_the_slots) {
  for (const subject_options& shape : {subject_options{}, {.max_value = 15}, {.max_value = 99'999}}) {
    const family_entry plain = narrowed_family(*find_family("poly2"), shape);
    const auto chosen = std::make_shared<user_family>(user_narrowing(*find_family("poly2"), shape));
    const auto low = with_home(family_choice{.own = {chosen}}, home_bits::low, 1024).own.at(0);
    for (std::uint64_t key = 0; key < 20; ++key) {
      for (const family_entry& family : {with_home(plain, home_bits::low, 1024), low->counted, low->timed.value()})
        ASSERT_EQ(home_in_1024_slots(family, key), first_value(plain, key) % 1024) << family.name;
    }
  }
}

TEST(home_bits, a_listed_family_is_renamed_and_odd_sizes_are_refused) {
  const family_choice listed{.listed = {"poly5"}};
  EXPECT_EQ(with_home(listed, home_bits::low, 64).own.at(0)->name(), "poly5 (low bits)");
  EXPECT_EQ(with_home(listed, home_bits::top, 100).listed, listed.listed);
  EXPECT_THROW(with_home(listed, home_bits::low, 100), subject_error);
}

}  // namespace
}  // namespace kwise
