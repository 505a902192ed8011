#include <gtest/gtest.h>

#include <array>
#include <kwise/detail/tables/tag_group.hpp>
#include <kwise/draw.hpp>
#include <kwise/word_stream.hpp>

namespace kwise::detail {
namespace {

template <class Lanes>
class tag_group_on : public testing::Test {};

using compiled_lanes = testing::Types<portable_lanes,
#if defined(__AVX2__)
                                      sse2_lanes,
#endif
                                      native_lanes>;
TYPED_TEST_SUITE(tag_group_on, compiled_lanes);

TYPED_TEST(tag_group_on, agrees_with_a_loop_over_the_slots) {
  word_stream words(1);
  for (std::size_t trial = 0; trial < 2000; ++trial) {
    const auto fingerprint = static_cast<std::uint8_t>(trial);
    const std::size_t probes_before = trial % 3 == 0 ? group_width : 0;
    std::array<tag, 2 * group_width> tags{};
    for (tag& each : tags) {
      const auto byte = draw_bits(words, 1) == 0 ? fingerprint : static_cast<std::uint8_t>(words());
      if (draw_below(words, trial % 2 == 0 ? 4 : 40) != 0) each = make_tag(byte, 1 + draw_below(words, probes_cap + 2));
    }
    const tag* const first = tags.data() + trial % group_width;
    slot_mask empties = 0;
    slot_mask candidates = 0;
    slot_mask from_before = 0;
    for (std::size_t i = 0; i < group_width; ++i) {
      const slot_mask bit = slot_mask{1} << i;
      if (first[i] == tag::empty) empties |= bit;
      if (first[i] == make_tag(fingerprint, probes_before + i + 1)) candidates |= bit;
      if (capped_probes(first[i]) > i + 1 || capped_probes(first[i]) == probes_cap) from_before |= bit;
    }
    const basic_tag_group<TypeParam> group{first};
    ASSERT_EQ(group.empties(), empties);
    ASSERT_EQ(group.has_empty(), empties != 0);
    ASSERT_EQ(probes_before == 0 ? group.candidates(fingerprint) : group.later_candidates(fingerprint), candidates);
    ASSERT_EQ(group.came_from_before(), from_before);
  }
}

}  // namespace
}  // namespace kwise::detail
