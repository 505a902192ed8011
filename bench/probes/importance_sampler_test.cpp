#include "bench/probes/importance_sampler.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "baselines/catalog/family_catalog.hpp"
#include "bench/keys/key_set.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

std::optional<importance_sampler> sampler_on(const char* family, const char* generator, std::size_t count,
                                             std::size_t slots) {
  const any_keys keys = generated_keys(generator)->take(count, find_family(family)->spec.max_key, word_stream(1));
  const std::vector<std::uint64_t>& stored = std::get<integer_keys>(keys).stored;
  auto sampler = resonance_sampler(family, stored, slots);
  return sampler ? sampler : kernel_sampler(family, stored, slots);
}

/// An aimed function must show the slopes or the parity that it was built with, and the weights must add up to 1,
/// within five standard errors (a false alarm once in a million).
void expect_sound(const char* family, const char* generator, std::size_t count, std::size_t slots) {
  SCOPED_TRACE(testing::Message() << family << " on " << generator);
  const importance_sampler sampler = sampler_on(family, generator, count, slots).value();
  word_stream words(2);
  std::vector<double> sums(600);
  for (double& sum : sums) {
    const any_function aimed = sampler.aim(words);
    ASSERT_GT(sampler.density(aimed), 0);
    sum = sampler.weight_of(aimed) + sampler.weight_of(find_family(family)->draw(words));
  }
  const estimate total = mean_of(sums, 1 - 1e-6);
  EXPECT_TRUE(total.bounds->contains(1)) << total.value;
}

TEST(importance_sampler, builds_real_functions_with_the_slopes_it_aims_at) {
  for (const char* family : {"multiply-shift", "multiply-add-shift", "carter-wegman", "poly2-m61", "poly2-m89"}) {
    for (const char* generator : {"dense", "stride:1000003", "stride:12288", "grid", "intervals"}) {
      expect_sound(family, generator, 1024, 2048);
    }
  }
  for (const char* generator : {"dense", "stride:12288", "intervals"})
    expect_sound("dot-product", generator, 1024, 2048);
}

TEST(importance_sampler, builds_real_functions_with_the_parity_it_aims_at) {
  for (const char* family : {"poly2", "poly3"}) {
    for (const char* generator : {"dense", "hypercube", "subspace", "subfield"})
      expect_sound(family, generator, 768, 1024);
  }
}

TEST(importance_sampler, there_is_none_where_it_would_not_reach_the_bad_draws) {
  EXPECT_FALSE(sampler_on("multiply-shift", "random", 1024, 2048));
  EXPECT_FALSE(sampler_on("multiply-shift", "hypercube", 1024, 2048));
  EXPECT_FALSE(sampler_on("multiply-shift", "stride:2^52", 1024, 2048));
  EXPECT_FALSE(sampler_on("dot-product", "grid", 1024, 2048));
  EXPECT_FALSE(sampler_on("poly3", "stride:3", 1024, 2048));
  EXPECT_FALSE(sampler_on("poly3", "dense", 1000, 2048));
  EXPECT_FALSE(sampler_on("poly4", "dense", 1024, 2048));
}

TEST(importance_sampler, finds_the_structure_of_keys_in_any_order) {
  std::vector<std::uint64_t> keys(256);
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = 1024 + i * 77 % 256;
  EXPECT_TRUE(resonance_sampler("multiply-shift", keys, 512));
  EXPECT_TRUE(kernel_sampler("poly3", keys, 512));
}

}  // namespace
}  // namespace kwise
