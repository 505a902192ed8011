// kwise check and kwise replay, which share their files.
#include <gmock/gmock.h>

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <optional>

#include "cli/testing/command_run.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::cli {
namespace {

using testing::HasSubstr;

class check_and_replay : public testing::Test {
 protected:
  check_and_replay() { setenv("XDG_CACHE_HOME", folder.path().c_str(), 1); }

  int status_of(std::vector<std::string> arguments) {
    return static_cast<int>(last.emplace(std::move(arguments)).code);
  }

  [[nodiscard]] nlohmann::json printed() const { return nlohmann::json::parse(last->out.str()); }
  static std::string example(const std::string& name) { return KWISE_SOURCE_DIR "/examples/" + name; }

  scratch_folder folder;
  std::string witness = folder.path() / "witness.json";
  std::optional<command_run> last;
};

TEST_F(check_and_replay, a_false_claim_has_a_witness_and_exit_code_1) {
  ASSERT_EQ(status_of({"check", "tabulation", "--claim", "4-independent", "--json", "--witness", witness}), 1)
      << last->err.str();
  EXPECT_EQ(printed()["verdict"], "refuted");
  EXPECT_EQ(printed()["witness"]["keys"].size(), 4);
  EXPECT_LT(printed()["witness"]["p_value"], 1e-9);
  EXPECT_EQ(status_of({"replay", witness}), 1);
  EXPECT_THAT(last->out.str(), HasSubstr("h(0) xor h(1) xor h(256) xor h(257) = 0"));
  EXPECT_EQ(status_of({"replay", witness, "poly4"}), 0);
}

TEST_F(check_and_replay, a_true_claim_is_never_called_passed) {
  const std::vector<std::string> arguments{"check",
                                           example("polynomial.c"),
                                           "--key-bits=60",
                                           "--out-bits=32",
                                           "--modulus=2^61-1",
                                           "--claim=4-independent",
                                           "--effort=quick",
                                           "--witness",
                                           witness};
  ASSERT_EQ(status_of(arguments), 0) << last->err.str() << last->out.str();
  EXPECT_THAT(last->out.str(),
              testing::AllOf(testing::StartsWith("not-refuted"), HasSubstr("≤ 1/m^4"), HasSubstr("It did not cover")));
  EXPECT_THAT(last->out.str(), testing::Not(HasSubstr("pass")));
  EXPECT_FALSE(std::filesystem::exists(witness));
}

TEST_F(check_and_replay, a_small_family_is_proved_and_profiled) {
  const std::string source =
      folder.file("toy.c", "uint64_t kwise_hash(const uint64_t* s, uint64_t x) { return (s[0] / 7 * x + s[0]) % 7; }");
  ASSERT_EQ(status_of({"check", source, "--seed-count=49", "--max-key=6", "--range=7", "--json"}), 0)
      << last->err.str();
  EXPECT_EQ(printed()["verdict"], "proved");
  EXPECT_EQ(printed()["profile"]["largest_k"], 2);
  EXPECT_EQ(printed()["profile"]["falls"]["witness"]["keys"].size(), 3);
  EXPECT_DOUBLE_EQ(printed()["profile"]["worst_collision_rate"], 1.0 / 7);
}

TEST_F(check_and_replay, replay_runs_only_a_file_that_the_user_names) {
  const std::string mark = folder.path() / "ran";
  const std::string source = folder.file(
      "marks.c", "#include <stdio.h>\n__attribute__((constructor)) static void mark(void) { fclose(fopen(\"" + mark +
                     "\", \"w\")); }\nuint64_t kwise_hash(const uint64_t* s, uint64_t x) { return (s[0] + x) & 255; }");
  ASSERT_EQ(status_of({"check", source, "--out-bits=8", "--claim=2-independent", "--witness", witness}), 1)
      << last->err.str();
  ASSERT_TRUE(std::filesystem::remove(mark));
  EXPECT_EQ(status_of({"replay", witness}), 2);
  EXPECT_THAT(last->err.str(), HasSubstr("name the subject yourself"));

  nlohmann::json forged = nlohmann::json::parse(std::ifstream(witness));
  forged["subject"]["origin"] = "catalog";
  EXPECT_EQ(status_of({"replay", folder.file("forged.json", forged.dump())}), 2);
  EXPECT_FALSE(std::filesystem::exists(mark));
  EXPECT_EQ(status_of({"replay", witness, source}), 1);
  EXPECT_TRUE(std::filesystem::exists(mark));
}

TEST_F(check_and_replay, suspects_come_from_a_key_file) {
  const std::string keys =
      folder.file("pair.txt", "616476657273617269616c2d78786836\n815775cd1627cf6569616c2dc92cdb1f\n");
  ASSERT_EQ(status_of({"check", "xxh64", "--claim=universal", "--keys", keys, "--key-type=hex", "--json"}), 1)
      << last->err.str();
  EXPECT_EQ(printed()["witness"]["keys"][1], "815775cd1627cf6569616c2dc92cdb1f");
  EXPECT_THAT(printed()["witness"]["detector"].get<std::string>(), HasSubstr("your suspects"));
}

TEST_F(check_and_replay, hex_suspects_for_strings_name_the_flag_that_reads_them) {
  for (const char* lines :
       {"0x4162\n0x4241\n", "0x616476657273617269616c2d78786836\n0x815775cd1627cf6569616c2dc92cdb1f\n"}) {
    const std::string keys = folder.file("pair.txt", lines);
    EXPECT_EQ(status_of({"check", example("strings.cc"), "--claim=universal", "--keys", keys}), 2);
    EXPECT_THAT(last->err.str(), HasSubstr("--key-type hex"));
  }
  ASSERT_EQ(status_of({"check", "xxh64", "--claim=universal", "--keys", folder.path() / "pair.txt", "--key-type=hex",
                       "--json"}),
            1);
  EXPECT_THAT(printed()["witness"]["detector"].get<std::string>(), HasSubstr("your suspects"));
}

TEST_F(check_and_replay, a_witness_keeps_its_bound_its_bits_and_its_width) {
  const std::string source = folder.file(
      "wide.c",
      "unsigned __int128 kwise_hash128(const uint64_t* s, uint64_t x) { return ((unsigned __int128)x << 64) + s[0]; }");
  ASSERT_EQ(status_of({"check", source, "--bits=32:128", "--claim=delta-universal", "--epsilon=n/2^40", "--json",
                       "--witness", witness}),
            1)
      << last->err.str();
  EXPECT_EQ(printed()["claim"], "delta-universal");
  EXPECT_EQ(printed()["epsilon"], "n/2^40");
  EXPECT_EQ(status_of({"replay", witness, source, "--json"}), 1) << last->err.str();
  EXPECT_EQ(printed()["subject"]["bits"], "32:128");
  EXPECT_NEAR(printed()["witness"]["allowed"].get<double>() * 0x1p40, 8, 1e-9);
}

TEST_F(check_and_replay, a_proof_can_be_required) {
  const std::string source =
      folder.file("sum.c", "uint64_t kwise_hash(const uint64_t* s, uint64_t x) { return (s[0] + x) % 4; }");
  EXPECT_EQ(status_of({"check", source, "--seed-bits=2", "--key-bits=2", "--out-bits=2", "--claim=uniform",
                       "--require-proof"}),
            0);
  EXPECT_EQ(status_of({"check", "poly2", "--key-bits=8", "--claim=uniform", "--effort=quick", "--require-proof"}), 1);
  EXPECT_THAT(last->out.str(), testing::StartsWith("not-refuted"));
}

TEST_F(check_and_replay, the_string_example_falls) {
  EXPECT_EQ(status_of({"check", example("strings.cc"), "--claim=universal"}), 1) << last->err.str();
  EXPECT_THAT(last->out.str(), HasSubstr("of 1024 bytes"));
}

TEST_F(check_and_replay, the_python_example_falls_at_three) {
  const int status = status_of({"check", "--exec", example("multiply_add_shift.py"), "--key-bits=32", "--out-bits=32",
                                "--seed-words=2", "--claim=3-independent"});
  if (last->err.str().find("status 127") != std::string::npos) GTEST_SKIP() << "python3 is not installed";
  EXPECT_EQ(status, 1) << last->err.str();
}

TEST_F(check_and_replay, bad_usage_names_the_fix) {
  const std::string source = folder.file("kept.c", "");
  for (const auto& [arguments, advice] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"check"}, "--all"},
           {{"check", "ploy5"}, "did you mean 'poly5'"},
           {{"check", "worst3"}, "proved by its own tests"},
           {{"check", "poly2", "--claim=9-independent"}, "from 1 to 8"},
           {{"check", "poly2", "--claim=almost-universal"}, "add --epsilon"},
           {{"check", "poly2", "--epsilon=0.1"}, "name one with --claim"},
           {{"check", "poly2", "--claim=min-wise", "--epsilon=a tenth"}, "cannot read the bound"},
           {{"check", "nh", "--key-bytes=0:65"}, "up to 64 bytes"},
           {{"check", "poly2", "--out-bits=129"}, "from 1 to 128"},
           {{"check", "poly2", "--out-bits=65"}, "can only narrow"},
           {{"check", "poly2", "--bits=16"}, "must be A:B"},
           {{"check", "poly2-m61", "--bits=60:62"}, "within 0:61"},
           {{"check", "poly2", "--out-bits=8", "--range=10"}, "not both"},
           {{"check", "poly2", "--seed-words=4"}, "leave them out"},
           {{"check", "poly2", "--all"}, "whole catalog"},
           {{"check", source, "--witness", source}, "overwrite"},
           {{"check", source}, "missing symbol"},
           {{"replay", source}, "not a witness file"}}) {
    EXPECT_EQ(status_of(arguments), 2) << arguments.back();
    EXPECT_THAT(last->err.str(), HasSubstr(advice));
    EXPECT_EQ(last->out.str(), "");
  }
}

}  // namespace
}  // namespace kwise::cli
