#include <gmock/gmock.h>

#include <csignal>
#include <sstream>

#include "cli/testing/command_run.hpp"
#include "reports/results/results_json.hpp"
#include "reports/results/selection.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::cli {
namespace {

using testing::HasSubstr;

struct probes_run : command_run {
  explicit probes_run(std::vector<std::string> arguments) : command_run(after_probes(std::move(arguments))) {}

  static std::vector<std::string> after_probes(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "probes");
    return arguments;
  }

  /// Throws unless the output is a results file with that metric.
  result operator[](std::string_view metric) const {
    const results_file file = results();
    const result* const found = selection(file.results).metric(metric).first();
    if (found == nullptr) throw std::logic_error("no result for " + std::string(metric));
    return *found;
  }
};

TEST(kwise_probes, prints_each_count_beside_knuths) {
  const std::vector<std::string> arguments{"poly5", "--slots", "4", "--load", "3/4", "--draws", "50"};
  EXPECT_THAT(probes_run(arguments).out.str(), testing::ContainsRegex("miss_probes .* 2.500 "));
  const probes_run run({"poly5", "--slots", "4", "--load", "3/4", "--draws", "50", "--json"});
  EXPECT_EQ(run["hit_probes"].expected, (1 + 1 + 2.0 / 4 + 2.0 / 16) / 2);
  EXPECT_EQ(run["longest_run"].value, 3);
  EXPECT_EQ(run["hit_probes_worst"].label("keys"), "random");
}

TEST(kwise_probes, names_its_estimator_and_can_do_without) {
  const auto method_with = [](const std::vector<std::string>& more) {
    std::vector<std::string> arguments{"multiply-shift", "--keys", "dense", "--slots", "256",
                                       "--draws",        "20",     "--json"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return probes_run(arguments)["hit_probes"].method;
  };
  EXPECT_THAT(method_with({}), HasSubstr("importance sampling"));
  EXPECT_THAT(method_with({"--plain"}), HasSubstr("plain mean"));
  EXPECT_THAT(method_with({"--out-bits", "16"}), HasSubstr("plain mean"));
}

TEST(kwise_probes, a_worst_case_family_has_a_query_key) {
  const probes_run run({"worst2", "--slots", "1024", "--draws", "60", "--effort", "quick", "--json"});
  EXPECT_GT(run["query_probes"].value, 2 * run["miss_probes"].value);
  EXPECT_THAT(probes_run({"worst3", "--slots", "64", "--draws", "9"}).out.str(), HasSubstr("built to be bad"));
}

TEST(kwise_probes, all_of_a_file_goes_in_and_a_quadratic_case_ends_with_its_cost) {
  constexpr int count = 50'000;
  std::string keys;
  for (std::uint64_t i = 0; i < count; ++i) keys += std::to_string(i << 20) + '\n';
  const scratch_folder folder;
  const std::string identity = folder.file(
      "identity.c", "#include <stdint.h>\nuint64_t kwise_hash(const uint64_t* seed, uint64_t key) { return key; }\n");
  const probes_run run({identity, "--keys", folder.file("keys.txt", keys), "--draws", "2", "--json"});
  EXPECT_EQ(run["hit_probes"].value, (count + 1) / 2.0);
  EXPECT_EQ(run["longest_run"].value, count);
  EXPECT_EQ(run["hit_probes"].label("slots"), 65536);
}

TEST(kwise_probes, takes_string_keys_under_either_kind_of_a_users_hash) {
  const scratch_folder folder;
  const std::string words = folder.file("words.txt", "ant\nbee\nbat\ncow\nyak\n");
  const auto hit_probes_under = [&](const char* name, const std::string& definition) {
    const std::string source = folder.file(name, "#include <stddef.h>\n#include <stdint.h>\n" + definition);
    return probes_run({source, "--keys", words, "--slots", "256", "--draws", "2", "--json"})["hit_probes"].value;
  };
  EXPECT_EQ(hit_probes_under("initial.c",
                             "uint64_t kwise_hash_bytes(const uint64_t* seed, const void* data, size_t size) "
                             "{ return size ? (uint64_t)*(const char*)data << 56 : 0; }"),
            (1 + 1 + 2 + 2 + 1) / 5.0);
  EXPECT_EQ(hit_probes_under("zero.c", "uint64_t kwise_hash(const uint64_t* seed, uint64_t key) { return 0; }"), 3);
}

TEST(kwise_probes, says_when_a_family_has_too_few_values_for_the_table) {
  EXPECT_THAT(probes_run({"poly5", "--out-bits", "6", "--slots", "256", "--draws", "2"}).err.str(),
              HasSubstr("only 25% of the 256 slots"));
}

TEST(kwise_probes, counts_other_tables_too) {
  const probes_run run({"poly5", "--table", "chained", "--slots", "64", "--load", "2", "--draws", "5", "--json"});
  EXPECT_EQ(run["hit_probes"].label("table"), "chained");
}

TEST(kwise_probes, refuses_bad_input_before_any_work) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> refusals{
      {{"ploy5"}, "did you mean 'poly5'"},
      {{"wrost4"}, "did you mean 'worst4'"},
      {{"poly5", "--table", "flta"}, "did you mean 'flat'"},
      {{"poly5", "--keys", "dnese"}, "did you mean 'dense'"},
      {{"poly5", "--load", "1"}, "below 1"},
      {{"poly5", "--slots", "0"}, "at least 2"},
      {{"poly5", "--slots", "1000"}, "512 or 1024"},
      {{"poly5", "--slots", "2^50"}, "memory"},
      {{"poly5", "--draws", "0"}, "at least 1"},
      {{"poly5", "--keys", "dense", "--key-bits", "8"}, "keys up to 255"},
      {{"worst2", "--slots", "0"}, "at least 8"},
      {{"worst4", "--slots", "2^50"}, "memory"},
      {{"worst2", "--load", "0.9"}, "load 0.5"},
      {{"worst2", "--keys", "dense"}, "its own keys"},
      {{"worst3", "--table", "chained"}, "linear probing"}};
  for (const auto& [arguments, message] : refusals) {
    const probes_run run(arguments);
    EXPECT_EQ(run.code, exit_code::bad_input) << message;
    EXPECT_THAT(run.err.str(), testing::AllOf(testing::StartsWith("kwise: "), HasSubstr(message)));
    EXPECT_EQ(run.out.str(), "");
  }
}

TEST(kwise_probes, ctrl_c_leaves_a_valid_results_file) {
  struct interrupts_at_the_first_progress : std::streambuf {
    bool has_raised = false;
    int overflow(int character) override {
      if (!std::exchange(has_raised, true)) std::raise(SIGINT);
      return character;
    }
  } buffer;
  std::ostream err(&buffer);
  std::ostringstream out;
  EXPECT_EQ(run_application({"probes", "worst4", "--json"}, {out, err}), exit_code::interrupted);
  EXPECT_FALSE(parse_results(out.str(), "the output").context.complete);
}

}  // namespace
}  // namespace kwise::cli
