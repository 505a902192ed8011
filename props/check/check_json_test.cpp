#include "props/check/check_json.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <map>

#include "baselines/subjects/family_subject.hpp"
#include "props/check/fuzz/witnesses.hpp"
#include "support/files.hpp"
#include "support/testing/refusal.hpp"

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

std::uint64_t any_witness_word() { return *rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()); }

event any_witness_event() {
  event happening{.kind = static_cast<event_kind>(any_witness_word() % 9), .max_sum = any_witness_word()};
  const bool has_strings = any_witness_word() % 2 == 0;
  const bool is_difference = happening.kind == event_kind::xor_difference || happening.kind == event_kind::difference;
  for (auto left = is_difference ? 2 : any_witness_word() % largest_independence + 1; left > 0; --left) {
    happening.keys.push_back(has_strings ? subject_key(*rc::gen::arbitrary<std::string>()) : any_witness_word());
    happening.terms.push_back(any_witness_word());
    happening.test.accepted.push_back(any_witness_word());
  }
  happening.test.shift = any_witness_word() % 64;
  happening.test.mask = any_witness_word();
  happening.test.takes_parity = any_witness_word() % 2 == 0;
  happening.test.negated = any_witness_word() % 2 == 0;
  happening.undone_mixer = any_witness_word() % 2 == 0 ? "splitmix64" : "";
  if (!is_difference && any_witness_word() % 2 == 0)
    happening.bits = bit_field{64, 65 + static_cast<unsigned>(any_witness_word() % 64)};
  return happening;
}

TEST(witness_file, reads_back_as_written) {
  EXPECT_TRUE(rc::check([] {
    outcome written = refuted_by(any_witness_event());
    written.spec.max_key = any_witness_word();
    written.spec.max_value = any_witness_word();
    written.spec.modulus = uint128{any_witness_word()} << 64 | 1;
    evidence& seen = written.shown->seen;
    seen.draws = any_witness_word() | 1;
    seen.hits = any_witness_word();
    seen.exhaustive = any_witness_word() % 2 == 0;
    const witness_file file = parse_witness_file(to_json(written, subject_origin::file), "w.json");
    const evidence& read = file.shown.seen;
    RC_ASSERT(static_cast<bool>(file.shown.happening == written.shown->happening));
    RC_ASSERT(static_cast<bool>(read.draws == seen.draws && read.hits == seen.hits &&
                                read.exhaustive == seen.exhaustive && file.shape.max_key == written.spec.max_key &&
                                file.shape.max_value == written.spec.max_value &&
                                file.shape.modulus == written.spec.modulus));
  }));
}

std::uint64_t murmur_finalizer(std::uint64_t word) {
  word = (word ^ word >> 33) * 0xff51afd7ed558ccd;
  word = (word ^ word >> 33) * 0xc4ceb9fe1a85ec53;
  return word ^ word >> 33;
}

std::uint64_t unknown_finalizer(std::uint64_t word) {
  for (int round = 0; round < 4; ++round) word = (word ^ word >> 29) * 0xd6e8feb86659fd93;
  return word ^ word >> 32;
}

/// What the sample was written about: a catalog family, or a file or program that computed one of these.
std::shared_ptr<const subject> subject_of_sample(const witness_file& file) {
  if (file.origin == subject_origin::catalog) return family_subject(*find_family(file.subject_name), file.shape);
  using word = std::uint64_t;
  const std::map<std::string, word (*)(const word*, word)> functions{
      {"line_mod_7.c", [](const word* seed, word key) { return (seed[0] / 7 * key + seed[0]) % 7; }},
      {"mixed_sum.c", [](const word* seed, word key) { return murmur_finalizer(seed[0] + key); }},
      {"mixed_tables.c",
       [](const word* seed, word key) { return murmur_finalizer(seed[key % 2] + seed[2 + key / 2]); }},
      {"short_seed.c",
       [](const word* seed, word key) { return unknown_finalizer(unknown_finalizer(seed[0] & 0xffffff) + key); }},
      {"./multiply_add_shift.py", [](const word* seed, word key) { return (seed[0] * key + seed[1]) >> 32; }}};
  return function_subject(file.subject_name, functions.at(file.subject_name), file.shape);
}

TEST(witness_file, format_1_still_opens_whole_and_replays) {
  for (const std::string shape : {"collision", "values", "parity", "sum", "field", "xor", "repeat", "mixer",
                                  "xor_difference", "difference", "least"}) {
    const std::string text =
        read_text(KWISE_SOURCE_DIR "/props/check/samples/witness_format_1_" + shape + ".json", 1 << 20);
    const witness_file file = parse_witness_file(text, shape);
    const std::string replayed = to_json(replay(*subject_of_sample(file), file.claimed, file.shown), file.origin);
    // All but the evidence, which is new: the verdict, the subject, the keys and the formula, and then the event.
    EXPECT_THAT(replayed, testing::StartsWith(text.substr(0, text.find("\"draws\""))));
    const std::size_t event_start = text.find("\"event\"");
    EXPECT_THAT(replayed, testing::HasSubstr(text.substr(event_start, text.find("\"notes\"") - event_start)));
  }
}

TEST(witness_file, the_fuzz_target_passes_on_its_kept_inputs) {
  EXPECT_EQ(failures_on_kept_inputs(fuzz_witnesses, KWISE_SOURCE_DIR "/props/check/fuzz/witnesses"), "");
}

}  // namespace
}  // namespace kwise::check
