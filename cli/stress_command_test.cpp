#include <fmt/format.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <unordered_map>

#include "cli/register_table.hpp"
#include "cli/testing/command_run.hpp"
#include "reports/results/selection.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::cli {
namespace {

command_run small_stress(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"stress", "--slots=256", "--effort=quick"});
  return command_run(std::move(arguments));
}

/// Without the line breaks, which move with the figures.
std::string unwrapped(const std::ostringstream& stream) {
  std::istringstream words(stream.str());
  std::string text;
  for (std::string word; words >> word;) text += word + ' ';
  return text;
}

std::string hash_source(const scratch_folder& folder, std::string_view body) {
  return folder.file("hash.c", fmt::format("#include <stdint.h>\n#include <stdlib.h>\n#include <unistd.h>\n"
                                           "uint64_t kwise_hash(const uint64_t* s, uint64_t x) {{ {} }}\n",
                                           body));
}

TEST(kwise_stress, names_the_pattern_its_price_and_a_family_that_it_does_not_hurt) {
  const command_run run = small_stress({"identity"});
  EXPECT_EQ(run.code, exit_code::failed);
  EXPECT_THAT(unwrapped(run.out),
              testing::ContainsRegex("median mean p99 .* By accident: multiples of 256 \\(stride:256\\): .* the probes "
                                     "of random keys, and .* their time.* By search: .* the quickest family that .*"));
}

TEST(kwise_stress, says_what_it_searched_when_it_finds_nothing) {
  const command_run run = small_stress({"poly5"});
  EXPECT_EQ(run.code, exit_code::fine);
  EXPECT_THAT(unwrapped(run.out), testing::ContainsRegex("Searched: everyday .* subspaces .* No finding"));
}

TEST(kwise_stress, obeys_the_limit_and_the_home) {
  EXPECT_EQ(small_stress({"identity", "--limit=100"}).code, exit_code::fine);
  const scratch_folder folder;
  const std::string sound_on_top = hash_source(
      folder, "for (int i = 0; i < 4; ++i) { x = (x ^ s[i]) * 0xd1342543de82ef95; x ^= x >> 32; } return x << 32;");
  EXPECT_THAT(unwrapped(small_stress({sound_on_top}).out), testing::EndsWith("Other keys may. "));
  EXPECT_THAT(unwrapped(small_stress({sound_on_top, "--home=low"}).out), testing::HasSubstr("even random keys cost"));
}

TEST(kwise_stress, writes_keys_that_cost_as_much_in_probes) {
  const scratch_folder folder;
  const std::string keys = folder.path() / "keys.txt";
  for (const char* family : {"fxhash2", "murmur3"}) {
    const results_file found = small_stress({family, "--json", "--out", keys}).results();
    const double worst =
        std::ranges::max(selection(found.results).metric("hit_probes_median"), {}, &result::value)->value;
    const results_file again =
        command_run({"probes", family, "--keys", keys, "--slots=256", "--draws=3", "--json"}).results();
    const result& counted = *selection(again.results).metric("hit_probes_median").first();
    EXPECT_EQ(counted.label("load"), 0.75) << family;
    EXPECT_DOUBLE_EQ(counted.value, worst) << family;
  }
}

TEST(kwise_stress, refuses_bad_input_before_any_work) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> refusals{
      {{}, "either a FAMILY or a --table"},
      {{"poly5", "--table=absl"}, "either a FAMILY or a --table"},
      {{"fxhahs2"}, "did you mean 'fxhash2'"},
      {{"worst2"}, "kwise probes worst2"},
      {{"poly5", "--slots=1000"}, "power of two"},
      {{"poly5", "--slots=2^40"}, "power of two"},
      {{"poly5", "--load=1"}, "below 1"},
      {{"poly5", "--limit=1"}, "above 1"},
      {{"poly5", "--home=middle"}, "top or low"},
      {{"poly5", "--key-type=hex"}, "int or text"},
      {{"poly5", "--out-bits=8", "--slots=2^10"}, "too few values"},
      {{"poly5", "--key-bits=8", "--slots=2^10"}, "fewer than the 768 keys"},
      {{"poly5", "--out=."}, "name of a file"},
      {{"--table=asbl"}, "did you mean 'absl'"},
      {{"--table=flat"}, "no hash of its own"},
      {{"--table=absl", "--home=low"}, "has its own hash"}};
  for (auto [arguments, message] : refusals) {
    arguments.insert(arguments.begin(), "stress");
    const command_run run(arguments);
    EXPECT_EQ(run.code, exit_code::bad_input) << message;
    EXPECT_THAT(unwrapped(run.err), testing::HasSubstr(message));
  }
}

TEST(kwise_stress, blames_a_hash_that_crashes_or_hangs_on_some_key) {
  const scratch_folder folder;
  for (const auto& [fault, message] : {std::pair{"abort()", "crashed"}, {"for (;;) pause()", "0.2 s"}}) {
    const command_run run = small_stress(
        {hash_source(folder, fmt::format("if (x == 5000000) {}; return x * s[0];", fault)), "--timeout=0.2"});
    EXPECT_EQ(run.code, exit_code::bad_input);
    EXPECT_THAT(unwrapped(run.err), testing::HasSubstr(message));
  }
}

/// The hash is sound in every process but the one that times it.
void time_a_hash_that_does(std::string_view fault, std::vector<std::string> arguments, const scratch_folder& folder) {
  arguments.push_back(hash_source(
      folder, fmt::format("static int pid; if (!pid) pid = getpid(); if (pid == {}) {}; return x * (s[0] | 1);",
                          getpid(), fault)));
  arguments.insert(arguments.end(), {"--timeout=1", "--effort=quick"});
  const command_run run(std::move(arguments));
}

TEST(watched_timing, ends_with_a_message_if_a_hash_fails_only_while_it_is_timed) {
  const scratch_folder folder;
  const auto bad_input = testing::ExitedWithCode(2);
  EXPECT_EXIT(time_a_hash_that_does("*(volatile int*)8 = 0", {"bench", "--size=64", "--op=hit", "--family"}, folder),
              bad_input, "hash.c crashed with a segmentation fault while it was being timed");
  EXPECT_EXIT(time_a_hash_that_does("exit(0)", {"bench", "--size=64", "--op=hash", "--family"}, folder), bad_input,
              "hash.c called exit");
  EXPECT_EXIT(time_a_hash_that_does("for (;;) pause()", {"stress", "--slots=64"}, folder), bad_input,
              "hash.c hung for 1 s");
}

/// Takes a key's low bits, or crashes on a key that only a pattern has.
template <bool Crashes>
struct low_bits_hash {
  std::size_t operator()(std::uint64_t key) const {
    if (Crashes && key == 5000) std::abort();
    return key & 0xffff;
  }
};

template <bool Crashes>
table_registration register_low_bits_map() {
  return {"mine", "a hash table",
          [] { return std::unordered_map<std::uint64_t, std::uint64_t, low_bits_hash<Crashes>>(); }};
}

// All the keys in one chain take hundreds of times as long, which no busy machine hides.
TEST(kwise_stress, confirms_keys_that_hurt_a_registered_table) {
  const table_registration mine = register_low_bits_map<false>();
  const command_run run = small_stress({"--table=mine", "--json"});
  EXPECT_EQ(run.code, exit_code::failed);
  const results_file file = run.results();
  EXPECT_FALSE(selection(file.results).where({{"verdict", "confirmed"}, {"origin", "everyday"}}).empty());
}

TEST(kwise_stress, outlives_a_table_that_crashes) {
  const table_registration mine = register_low_bits_map<true>();
  const command_run run = small_stress({"--table=mine"});
  EXPECT_EQ(run.code, exit_code::bad_input);
  EXPECT_THAT(unwrapped(run.err), testing::HasSubstr("the table mine crashed"));
}

}  // namespace
}  // namespace kwise::cli
