#include "bench/probes/family_probes.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "bench/probes/testing/recorded.hpp"

namespace kwise {
namespace {

probe_request request_for(const char* family, const char* keys, std::size_t slots, double load, std::size_t draws) {
  return {.family = *find_family(family), .keys = generated_keys(keys), .slots = slots, .load = load, .draws = draws};
}

TEST(family_probes, a_random_function_costs_what_knuth_says) {
  const recorded run(family_probe_steps(request_for("random", "dense", 64, 0.75, 4000)));
  for (const char* metric : {"hit_probes", "miss_probes"}) {
    EXPECT_TRUE(agrees_with(run[metric], run[metric].expected.value()));
    EXPECT_EQ(run[metric].caveat, result_caveat::none);
  }
  EXPECT_FALSE(agrees_with(run["hit_probes"], 2.5)) << "the limit for large tables is not the exact value";
}

TEST(family_probes, importance_sampling_agrees_with_many_plain_draws) {
  for (const auto& [family, keys] : {std::pair{"multiply-shift", "dense"},
                                     {"poly2-m61", "grid"},
                                     {"multiply-add-shift", "intervals"},
                                     {"poly3", "dense"}}) {
    probe_request request = request_for(family, keys, 128, 0.75, 2500);
    const recorded aimed(family_probe_steps(request));
    request.estimator = mean_estimator::plain;
    request.draws = 12'000;
    request.settings.seed = std::string_view(keys) == "intervals" ? 1 : 2;  // the seed also places the intervals
    const recorded plain(family_probe_steps(request));
    EXPECT_THAT(aimed["hit_probes"].method, testing::StartsWith("importance sampling"));
    EXPECT_THAT(plain["hit_probes"].method, testing::StartsWith("plain mean"));
    for (const char* metric : {"hit_probes", "miss_probes", "longest_run"}) {
      EXPECT_TRUE(agrees_with(aimed[metric], plain[metric].value, standard_error_of(plain[metric]))) << family;
    }
  }
}

TEST(family_probes, multiply_shift_has_a_good_median_and_a_growing_mean) {
  const recorded small(family_probe_steps(request_for("multiply-shift", "dense", 256, 0.5, 600)));
  const recorded large(family_probe_steps(request_for("multiply-shift", "dense", 8192, 0.5, 600)));
  const double gain =
      5 * 0.5 * 3 * std::log(2) / (std::numbers::pi * std::numbers::pi);  // docs/internals/lower-bounds.md
  EXPECT_TRUE(
      agrees_with(large["hit_probes"], small["hit_probes"].value + gain, standard_error_of(small["hit_probes"])));
  EXPECT_LT(standard_error_of(large["hit_probes"]), gain / 10);
  EXPECT_LT(large["hit_probes_median"].bounds->high, 1.2);
  EXPECT_GT(large["hit_probes_p99"].bounds->high, 10);
  EXPECT_FALSE(large.has("hit_probes_p999"));
}

TEST(family_probes, a_plain_mean_of_a_heavy_tail_is_only_a_lower_estimate) {
  probe_request request = request_for("multiply-shift", "dense", 4096, 0.5, 200);
  request.estimator = mean_estimator::plain;
  EXPECT_EQ(recorded(family_probe_steps(request))["hit_probes"].caveat, result_caveat::lower_estimate);
}

TEST(family_probes, results_depend_on_the_seed_alone) {
  probe_request request = request_for("poly3", "subspace", 256, 0.5, 300);
  const recorded first(family_probe_steps(request));
  EXPECT_EQ(recorded(family_probe_steps(request)).results, first.results);
  request.settings.seed = 2;
  EXPECT_NE(recorded(family_probe_steps(request)).results, first.results);
}

TEST(family_probes, an_interrupted_step_records_the_draws_so_far) {
  probe_request request = request_for("poly5", "dense", 256, 0.5, 1000);
  request.family.name = "stops";
  request.family.draw = [draw = request.family.draw, drawn = 0](word_stream& words) mutable {
    set_interrupted(++drawn > 10);
    return draw(words);
  };
  results_file file;
  recorder sink(file);
  EXPECT_THROW(family_probe_steps(request)[0].run(sink), interrupted);
  set_interrupted(false);
  EXPECT_EQ(file.results.at(0).method, "plain mean of 10 draws");
}

}  // namespace
}  // namespace kwise
