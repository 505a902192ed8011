// Faults that lie at one length, in one byte, or in one pair that seldom collides.
#include <gmock/gmock.h>

#include "props/check/detectors/detectors.hpp"
#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check::detail {
namespace {

using zoo::seed;
using zoo::word;

/// Runs one detector at the default depth.
struct lone_detector {
  lone_detector(std::shared_ptr<const subject> opened, claim claimed, double depth = 1)
      : box(std::move(opened)),
        chosen{.depth = depth},
        source(*box, word_stream(1), 0),
        hunt(source, claimed, chosen) {}

  [[nodiscard]] const std::string& key(std::size_t index) const {
    return std::get<std::string>(hunt.found()->happening.keys[index]);
  }

  std::shared_ptr<const subject> box;
  options chosen;
  sampler source;
  search hunt;
};

/// Quick even in a sanitized build, and sound against a change in one byte.
word quick_string_hash(seed s, std::string_view bytes) { return zoo::ideal(s, std::hash<std::string_view>{}(bytes)); }

TEST(detector_coverage, finds_one_ignored_byte_at_one_length) {
  for (const auto& place : {std::pair<std::size_t, std::size_t>{23, 11}, {47, 0}, {301, 300}, {1024, 777}}) {
    const auto hash = [place](seed s, const void* data, std::size_t size) {
      if (size != place.first) return quick_string_hash(s, zoo::text(data, size));
      return quick_string_hash(s, std::string(zoo::text(data, size)).replace(place.second, 1, "?"));
    };
    lone_detector sweep(function_subject("ignores a byte", hash), claim::universal());
    ASSERT_TRUE(find_ignored_bytes(sweep.hunt)) << place.first;
    EXPECT_EQ(sweep.key(0).size(), place.first);
    EXPECT_NE(sweep.key(0)[place.second], sweep.key(1)[place.second]);
  }
}

TEST(detector_coverage, finds_a_tail_that_is_dropped_after_many_blocks) {
  for (const std::size_t block : {1024U, 192U}) {
    const auto hash = [block](seed s, const void* data, std::size_t size) {
      const std::size_t read = size > 60'000 && size % block < 8 ? size - size % block : size;
      return quick_string_hash(s, zoo::text(data, read)) ^ zoo::ideal(s + 2, size);
    };
    lone_detector sweep(function_subject("drops a tail", hash, {.key_bytes = length_range{50'000, 65'536}}),
                        claim::universal());
    ASSERT_TRUE(find_ignored_bytes(sweep.hunt)) << block;
    EXPECT_LT(sweep.key(0).size() % block, 8);
  }
}

TEST(detector_coverage, says_which_lengths_it_tried) {
  const auto hash = [](seed s, const void* data, std::size_t size) {
    return quick_string_hash(s, zoo::text(data, size));
  };
  lone_detector all(function_subject("sound", hash, {.key_bytes = length_range{0, 200}}), claim::universal());
  ASSERT_FALSE(find_ignored_bytes(all.hunt));
  EXPECT_THAT(all.hunt.reach().covered, testing::ElementsAre(testing::HasSubstr("every length from 0 to 200 bytes")));
  EXPECT_THAT(all.hunt.reach().not_covered, testing::IsEmpty());

  lone_detector some(all.box, claim::universal(), 0.001);
  ASSERT_FALSE(find_ignored_bytes(some.hunt));
  EXPECT_THAT(some.hunt.reach().not_covered, testing::ElementsAre(testing::HasSubstr("of the 201 lengths")));
}

TEST(detector_coverage, finds_one_length_whose_value_is_not_uniform) {
  for (const auto& fault : {std::pair<std::size_t, word>{0, 0}, {613, 0}, {4097, 0}, {59, ~word{4}}}) {
    const auto hash = [fault](seed s, const void* data, std::size_t size) {
      return quick_string_hash(s, zoo::text(data, size)) & (size == fault.first ? fault.second : ~word{0});
    };
    lone_detector sweep(function_subject("uneven", hash, {.key_bytes = length_range{0, 5000}}), claim::independent(1));
    ASSERT_TRUE(find_uneven_lengths(sweep.hunt)) << fault.first;
    EXPECT_EQ(sweep.key(0).size(), fault.first);
  }
}

template <class Register>
Register crc_from(Register state, Register polynomial, std::string_view bytes) {
  for (const char byte : bytes) {
    state ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) state = state >> 1 ^ ((state & 1) != 0 ? polynomial : 0);
  }
  return state;
}

TEST(detector_coverage, solves_for_a_collision_of_any_seeded_crc) {
  word_stream words(1);
  const word polynomial = words() | word{1} << 63;
  const uint128 wide_polynomial = uint128{polynomial} << 64 | words();
  const auto plain = [=](seed s, const void* data, std::size_t size) {
    return crc_from(s[0], polynomial, zoo::text(data, size));
  };
  const auto mixed = [=](seed s, const void* data, std::size_t size) { return zoo::fmix64(plain(s, data, size)); };
  const auto wide = [=](seed s, const void* data, std::size_t size) {
    return crc_from(uint128{s[0]} << 64 | s[1], wide_polynomial, zoo::text(data, size));
  };
  const auto of_integers = [=](seed s, word x) {
    return crc_from(s[0] >> 16, polynomial >> 16, zoo::text(&x, sizeof x));
  };
  for (const auto& box : {function_subject("plain", plain), function_subject("mixed", mixed),
                          wide_function_subject("wide", wide), function_subject("integers", of_integers)}) {
    lone_detector solver(box, claim::universal());
    EXPECT_TRUE(find_linear_collision(solver.hunt)) << box->spec().name;
  }
  // With a polynomial that is drawn too, no one pair cancels.
  const auto drawn = [](seed s, const void* data, std::size_t size) {
    return crc_from(s[0], s[1] | word{1} << 63, zoo::text(data, size));
  };
  lone_detector solver(function_subject("drawn", drawn), claim::almost_universal("2^-20"), 0.1);
  EXPECT_FALSE(find_linear_collision(solver.hunt));
}

TEST(detector_coverage, a_few_suspects_get_the_whole_budget) {
  const auto seldom = +[](seed s, word x) { return x == 77 && s[0] >> 47 == 0 ? s[0] + 5 : s[0] + x; };
  const std::vector<subject_key> suspects{1UL, 5UL, 77UL};
  lone_detector counter(function_subject("seldom", seldom, {.seed_words = 1}), claim::universal(), 1 / 64.0);
  ASSERT_TRUE(find_rare_collision(counter.hunt, suspects, 17000, "test"));
  EXPECT_THAT(counter.hunt.found()->happening.keys, testing::ElementsAre(suspects[1], suspects[2]));

  const double share_of_full = 0x1p-12;
  const outcome checked =
      run(*counter.box, claim::universal(),
          {.depth = share_of_full * options_for({.level = effort::full}).depth, .suspects = {1UL, 5UL}});
  EXPECT_THAT(checked.searched,
              testing::Contains(testing::AllOf(testing::Field(&coverage::detector, "rare collisions of your suspects"),
                                               testing::Field(&coverage::draws, 1U << 18))));
}

}  // namespace
}  // namespace kwise::check::detail
