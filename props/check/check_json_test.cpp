#include "props/check/check_json.hpp"

#include <gmock/gmock.h>

#include "reports/testing/refusal.hpp"

namespace kwise::check {
namespace {

outcome refuted_by(event happening) {
  return {.spec = {.name = "a \"hash\"\xff.c", .max_value = 999, .modulus = uint128{1} << 100, .seeds = {2, 70}},
          .claimed = claim::independent(3),
          .found = verdict::refuted,
          .shown = witness{std::move(happening), {.draws = 1000, .hits = 900, .allowed = 0.5, .log_p_value = -5000}}};
}

TEST(witness_file, keeps_every_part_of_an_event) {
  const std::vector<event> events{
      {event_kind::sum, {0UL, ~0UL}, {1, ~0UL}, ~0UL, {3, 0xf0, true, {0, 1}, true}, "splitmix64"},
      {event_kind::collision, {std::string(), std::string("\0\xff\n", 3)}},
      {event_kind::repeat, {1UL}, {255}}};
  for (const event& happening : events) {
    const witness_file file = parse_witness_file(to_json(refuted_by(happening), subject_origin::program), "w.json");
    EXPECT_EQ(file.shown.happening, happening);
    EXPECT_EQ(file.shown.seen.draws, 1000);
    EXPECT_EQ(file.claimed, claim::independent(3));
    EXPECT_EQ(file.origin, subject_origin::program);
    EXPECT_EQ(file.shape.max_value, 999);
    EXPECT_EQ(file.shape.seed_bits, 70);
    EXPECT_TRUE(file.shape.modulus == uint128{1} << 100);
  }
}

TEST(witness_file, damage_is_refused_with_the_files_name) {
  const std::string whole = to_json(refuted_by({.keys = {1UL, 2UL}}), subject_origin::file);
  const auto replaced = [&](std::string_view from, std::string_view to) {
    return std::string(whole).replace(whole.find(from), from.size(), to);
  };
  for (const std::string& text :
       {std::string(), std::string("[]"), std::string(100'000, '['), whole.substr(0, whole.size() / 2),
        replaced("\"format\": 1", "\"format\": 2"), replaced("\"collision\"", "\"other\""),
        replaced("\"witness\"", "\"worst_case\""), replaced("\"shift\": 0", "\"shift\": 64"),
        replaced("\"draws\": 1000", "\"draws\": -1"), replaced("3-independent\"", "9-independent\"")}) {
    EXPECT_THAT(refusal_of([&] { parse_witness_file(text, "w.json"); }),
                testing::StartsWith("w.json is not a witness file"));
  }
}

}  // namespace
}  // namespace kwise::check
