#include "bench/probes/table_probes.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "baselines/catalog/table_catalog.hpp"
#include "reports/results/selection.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

probe_request table_request(std::string table, std::size_t slots, double load, const char* keys = "dense") {
  return {.family = *find_family("random"),
          .table = std::move(table),
          .keys = generated_keys(keys),
          .slots = slots,
          .load = load,
          .draws = 100,
          .settings = {.level = effort::quick}};
}

results_file results_of(const plan& steps) {
  results_file file;
  recorder sink(file);
  for (const step& each : steps) each.run(sink);
  return file;
}

result counted(const results_file& file, std::string_view metric) {
  const result* const found = selection(file.results).metric(metric).first();
  if (found == nullptr) throw std::logic_error("no such metric");
  return *found;
}

/// Keeps only the given bits of each key, and moves them up by `shift`.
family_entry fixed_family(std::uint64_t mask, unsigned shift) {
  struct fixed_function {
    std::uint64_t mask;
    unsigned shift;

    static family_spec spec() { return {}; }
    std::uint64_t operator()(std::uint64_t key) const { return (key & mask) << shift; }
  };
  return {.name = "fixed", .draw = [=](word_stream&) { return any_function::holding(fixed_function{mask, shift}); }};
}

/// Beyond three half-widths of its interval, which is about six standard errors.
bool is_far_from_theory(const result& mean) {
  return std::abs(mean.value - *mean.expected) > 3 * (mean.bounds->high - mean.value) + 1e-9;
}

// Some 50 means of 100 draws: a false alarm has a chance below 10^-3, allowing for their skew.
TEST(table_probes, every_hash_table_meets_its_formulas_under_a_random_function) {
  for (const table_entry& table : table_catalog()) {
    if (table.layout == table_layout::unhashed) continue;
    for (const char* keys : {"dense", "strings"}) {
      const results_file file =
          results_of(table_probe_steps(table_request(std::string(table.name), 512, 0.5, keys), {"", 3}));
      EXPECT_TRUE(counted(file, "hit_probes").expected && counted(file, "miss_probes").expected) << table.name;
      for (const result& mean : file.results) {
        EXPECT_FALSE(mean.expected && is_far_from_theory(mean)) << table.name << ' ' << keys << ' ' << mean.metric;
      }
    }
  }
}

TEST(table_probes, a_family_that_reaches_half_the_slots_misses_the_formulas) {
  probe_request request = table_request("chained", 512, 0.5, "random");
  request.family = fixed_family(~std::uint64_t{0} >> 1, 0);
  EXPECT_TRUE(is_far_from_theory(counted(results_of(table_probe_steps(request)), "hit_probes")));
}

// The true mean is the predicted one, as the family is 2-independent. Most samples this small fall short of it.
TEST(table_probes, a_sample_without_its_rare_draws_is_never_read_as_better_than_random) {
  probe_request request = table_request("chained", 1024, 1);
  request.family = *find_family("multiply-add-shift");
  request.draws = 8;
  for (request.settings.seed = 1; request.settings.seed <= 40; ++request.settings.seed) {
    const result mean = counted(results_of(table_probe_steps(request)), "chain_length");
    EXPECT_TRUE(mean.caveat == result_caveat::lower_estimate ||
                *mean.expected - mean.value <= 1.5 * (mean.bounds->high - mean.value));
  }
}

TEST(table_probes, counts_a_known_layout_exactly) {
  // Keys 0 to 7 fall into the first two of four buckets, and so do the absent 8 to 15.
  probe_request chains = table_request("chained", 4, 2);
  chains.family = fixed_family(1, 62);
  const results_file file = results_of(table_probe_steps(chains, {"", 4}));
  EXPECT_EQ(counted(file, "hit_probes").value, 2.5);
  EXPECT_EQ(counted(file, "miss_probes").value, 4);
  EXPECT_EQ(counted(file, "chain_length").value, 4);
  EXPECT_EQ(selection(file.results).where({{"length", 4}}).first()->value, 0.5);

  // Two keys at slot 0 and two at slot 4 make two runs of two.
  probe_request runs = table_request("flat", 8, 0.5);
  runs.family = fixed_family(1, 63);
  const results_file linear = results_of(table_probe_steps(runs, {"", 3}));
  std::vector<double> bars;
  for (const result* bar : selection(linear.results).metric("runs_per_slot")) bars.push_back(bar->value);
  EXPECT_THAT(bars, testing::ElementsAre(0, 0.25, 0));
}

TEST(table_probes, quadratic_work_ends_at_the_limit_and_is_reported) {
  for (const auto& [table, metric, at_least] :
       {std::tuple("chained", "hit_probes", 100), {"double-hashing", "hit_probes", 100}, {"fks", "failed_tries", 64}}) {
    probe_request request = table_request(table, 16'384, 0.5, "stride:2^20");
    request.family = fixed_family(~std::uint64_t{0}, 0);
    const results_file file = results_of(table_probe_steps(request));
    EXPECT_EQ(counted(file, metric).caveat, result_caveat::work_limit) << table;
    EXPECT_GE(counted(file, metric).value, at_least) << table;
    EXPECT_THAT(file.context.notes, testing::ElementsAre(HasSubstr("4 of 4")));
  }
}

TEST(table_probes, repeat_with_the_seed_and_change_with_it) {
  probe_request request = table_request("chained", 101, 3);
  const results_file first = results_of(table_probe_steps(request));
  EXPECT_EQ(first, results_of(table_probe_steps(request)));
  request.settings.seed = 2;
  EXPECT_NE(first, results_of(table_probe_steps(request)));
}

TEST(table_probes, choose_a_size_for_every_hash_table) {
  for (const table_entry& table : table_catalog()) {
    if (table.layout == table_layout::unhashed) continue;
    const probe_request request{*find_family("poly5"), std::string(table.name), generated_keys("random")};
    EXPECT_EQ(table_probe_steps(request).size(), 1) << table.name;
  }
}

TEST(table_probes, refuse_what_cannot_be_run_before_any_step) {
  const auto expect_refusal = [](const probe_request& request, const char* reason) {
    EXPECT_THAT([&] { table_probe_steps(request); }, testing::ThrowsMessage<input_error>(HasSubstr(reason)));
  };
  expect_refusal(table_request("chianed", 64, 0.5), "did you mean 'chained'");
  expect_refusal(table_request("avl", 64, 0.5), "no hash function");
  expect_refusal(table_request("double-hashing", 64, 1), "below 1");
  expect_refusal(table_request("uniform-probing", 1, 0.5), "at least 2");
  expect_refusal(table_request("double-hashing", 100, 0.5), "power of two");
  expect_refusal(table_request("chained", 0, 0.5), "at least 1");
  expect_refusal(table_request("chained", 64, -1), "above 0");
  expect_refusal(table_request("chained", 64, 0.001), "hold no key");
  expect_refusal(table_request("chained", std::size_t{1} << 60, 0.5), "memory");
  expect_refusal(table_request("fks", 64, 1e15), "memory");
  expect_refusal(table_request("quadratic", 65'536, 0.5), "at most 1024 keys");
  probe_request request = table_request("chained", 64, 0.5, "strings");
  request.family = fixed_family(1, 0);
  expect_refusal(request, "integer keys only");
  request.draws = 0;
  expect_refusal(request, "--draws");
}

TEST(table_probes, pass_an_interruption_on) {
  const plan steps = table_probe_steps(table_request("fks", 512, 0.5));
  set_interrupted(true);
  EXPECT_THROW(results_of(steps), interrupted);
  set_interrupted(false);
}

}  // namespace
}  // namespace kwise
