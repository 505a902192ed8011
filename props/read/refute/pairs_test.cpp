#include "props/read/refute/pairs.hpp"

#include <gmock/gmock.h>

#include <kwise/draw.hpp>
#include <map>

#include "props/read/checked_graph.hpp"
#include "props/read/testing/samples.hpp"

namespace kwise::read {
namespace {

struct target {
  std::string name;
  unsigned value_bits = 64;
  std::string stage;  ///< the only one to run, if not empty
  std::vector<std::size_t> lengths{8, 16, 24, 32, 64};

  friend void PrintTo(const target& it, std::ostream* out) { *out << it.name; }
};

/// The first pair that collides under 4 fresh seeds. Chance alone gives one with probability below 10^-28.
std::optional<suspect_pair> pair_for(const std::string& text, const target& aim, double depth = 1) {
  c_subject subject(text, {.seed_words = 5});
  std::map<std::size_t, graph> graphs;
  const auto graph_for = [&](std::size_t length) {
    if (!graphs.contains(length)) graphs[length] = subject.on_bytes(length);
    return &graphs[length];
  };
  const auto seed_from = [&](word_stream& words) { return draw_seed(subject.spec().seeds, words); };
  word_stream fresh(2);
  std::optional<suspect_pair> found;
  const auto confirm = [&](const suspect_pair& pair) {
    int hits = 0;
    for (std::size_t draw = 0; draw < std::max<std::size_t>(256, pair.draws) && hits < 4; ++draw) {
      const std::vector<std::uint64_t> seed = seed_from(fresh);
      const auto value_of = [&](const std::string& key) {
        return evaluate(*graph_for(key.size()), {seed, key})[graph_for(key.size())->output];
      };
      hits += value_of(pair.first) == value_of(pair.second) ? 1 : 0;
    }
    if (hits >= 4 && pair.first != pair.second) found = pair;
    return found.has_value();
  };
  find_pairs({.graph_for = graph_for,
              .lengths = aim.lengths,
              .draw_seed = seed_from,
              .allowed = std::ldexp(1, -static_cast<int>(aim.value_bits)),
              .depth = depth,
              .offer = confirm,
              .record = [](const std::string&, std::uint64_t, std::uint64_t) {},
              .only_stage = aim.stage},
             word_stream(1));
  return found;
}

class weak_hash : public testing::TestWithParam<target> {};

TEST_P(weak_hash, gives_a_pair_and_a_sentence_unaided) {
  const std::optional<suspect_pair> found = pair_for(sample_text("string_hashes.c", GetParam().name), GetParam());
  ASSERT_TRUE(found);
  EXPECT_THAT(found->reason, testing::MatchesRegex("[A-Z].*byte.*\\."));
}

INSTANTIATE_TEST_SUITE_P(well_known, weak_hash,
                         testing::ValuesIn(std::vector<target>{{"murmur2", 32},
                                                               {"murmur64a"},
                                                               {"murmur3_32", 32},
                                                               {"murmur3_128", 128},
                                                               {"xxh32", 32},
                                                               {"xxh64"},
                                                               {"city64", 64, "", {8, 16, 24, 32}},
                                                               {"wyhash_public"}}),
                         testing::PrintToStringParamName());

INSTANTIATE_TEST_SUITE_P(by_one_stage, weak_hash,
                         testing::ValuesIn(std::vector<target>{{"xxh64", 64, "cancelled differences", {64}},
                                                               {"murmur3_128", 128, "three flipped bits", {32}},
                                                               {"length_xored_in", 64, "two lengths"},
                                                               {"two_words_together", 64, "restored frontier", {24}},
                                                               {"lossy_word", 64, "lossy steps"}}),
                         testing::PrintToStringParamName());

TEST(xxh3, falls_at_full_effort) {
  const target aim{.stage = "complemented factors", .lengths = {32}};
  EXPECT_THAT(pair_for(sample_text("string_hashes.c", "xxh3"), aim, 8).value().reason, testing::HasSubstr("folded"));
}

TEST(long_walk, finds_two_words_with_one_image_of_56_bits) {
  const std::string text =
      "ON_BYTES { return stirred(s[0] ^ folded(word_at(data, 0) + ((const u8*)data)[8], 0x9e3779b97f4a7c15) >> 8); }\n";
  const target aim{.stage = "lossy steps", .lengths = {9}};
  EXPECT_FALSE(pair_for(text, aim));
  EXPECT_TRUE(pair_for(text, aim, 8));
}

TEST(generated_hashes, fall_whatever_their_constants_and_rotations) {
  // In each, # is an odd constant and @ a rotation.
  const std::array bodies{"u64 k = w * #; h = (h ^ (k ^ k >> @) * #) * #;",
                          "h = rotate64(h ^ rotate64(w * #, @) * #, @) * 5 + #;", "h = rotate64(h + w * #, @) * #;",
                          "if (at == 0) h = folded(w ^ #, word_at(data, 8) ^ h); else if (at > 8) h = stirred(h ^ w);",
                          "u = rotate64(u + w * #, @) * #; u ^= u >> @;"};
  word_stream words(3);
  for (int round = 0; round < 2; ++round) {
    for (const std::string_view body : bodies) {
      std::string step;
      for (const char letter : body)
        step += letter == '#'   ? fmt::format("{:#x}", words() | 1)
                : letter == '@' ? std::to_string(1 + draw_below(words, 63))
                                : std::string(1, letter);
      const std::string text =
          "ON_BYTES { u64 h = s[0], u = 0; for (size_t at = 0; at + 8 <= n; at += 8) { const u64 w = word_at(data, "
          "at); " +
          step + " } return stirred(stirred(h + n) ^ u); }\n";
      EXPECT_TRUE(pair_for(text, {.lengths = {16, 24}})) << step;
    }
  }
}

TEST(strong_hashes, stand) {
  for (const char* const name : {"siphash13", "wyhash_secret"}) {
    const std::optional<suspect_pair> found = pair_for(sample_text("string_hashes.c", name), {.lengths = {16}});
    EXPECT_FALSE(found) << name << ": " << found->reason;
  }
}

}  // namespace
}  // namespace kwise::read
