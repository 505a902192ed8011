#include "props/check/mixers.hpp"

#include <gmock/gmock.h>

#include <kwise/draw.hpp>
#include <kwise/word_stream.hpp>

namespace kwise::check::detail {
namespace {

// An event's bound carries over to unmixed values only because undoing is a bijection.
TEST(mixers, undo_inverts_the_steps_that_define_a_mixer) {
  word_stream words(1);
  for (const mixer& each : common_mixers()) {
    const std::uint64_t mask = kwise::detail::low_mask(each.bits);
    for (int round = 0; round < 100; ++round) {
      const std::uint64_t original = draw_bits(words, each.bits);
      std::uint64_t word = (original + each.addend) & mask;
      for (std::size_t step = 0; step < 3; ++step) {
        if (each.shifts[step] != 0) word ^= word >> each.shifts[step];
        if (step < 2) word = word * each.multipliers[step] & mask;
      }
      each.undo({&word, 1});
      ASSERT_EQ(word, original) << each.name;
    }
  }
}

}  // namespace
}  // namespace kwise::check::detail
