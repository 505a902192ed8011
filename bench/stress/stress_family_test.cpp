#include <gmock/gmock.h>

#include <array>
#include <set>

#include "baselines/practical/integer_hashes.hpp"
#include "bench/stress/stress.hpp"
#include "reports/results/selection.hpp"

namespace kwise {
namespace {

struct stress_run {
  results_file file;
  key_list worst;

  stress_run(const family_entry& family, stress_request request) {
    request.priced = false;
    request.settings.level = effort::quick;
    recorder sink(file);
    worst = stress_family(family, request, sink);
  }

  [[nodiscard]] selection all() const { return selection(file.results); }
  [[nodiscard]] selection confirmed() const { return all().where({{"verdict", "confirmed"}}); }

  /// Of the costliest keys that were confirmed, at the median seed.
  [[nodiscard]] double times_knuth() const {
    double most = 0;
    for (const result* ratio : confirmed()) {
      const selection same = all().where({{"keys", ratio->label("keys")}});
      most = std::max(most,
                      same.metric("hit_probes_median").first()->value / *same.metric("hit_probes").first()->expected);
    }
    return most;
  }
};

using seeded_hash = std::function<std::uint64_t(std::uint64_t key, std::uint64_t seed)>;

struct planted_function {
  seeded_hash hash;
  std::uint64_t seed;

  [[nodiscard]] static family_spec spec() { return {.max_value = UINT64_MAX}; }
  std::uint64_t operator()(std::uint64_t key) const { return hash(key, seed); }
};

/// At either end of its values.
void expect_hurt(const seeded_hash& hash) {
  const auto draw = [&](word_stream& words) { return any_function::holding(planted_function{hash, words()}); };
  for (const home_end end : {home_end::top, home_end::low}) {
    const stress_run run({"planted", "", planted_function::spec(), draw, {end}}, {.slots = 1 << 12});
    EXPECT_GE(run.times_knuth(), 15) << (end == home_end::top ? "top" : "low");
  }
}

TEST(stress_family, hurts_a_product_by_an_unseen_constant_whatever_is_added_first) {
  const std::uint64_t factor = word_stream(11)() | 1;
  expect_hurt([=](std::uint64_t key, std::uint64_t seed) { return (key + seed) * factor; });
}

TEST(stress_family, hurts_an_unseen_linear_map_whatever_is_xored_in) {
  std::array<std::array<std::uint64_t, 256>, 8> images{};
  word_stream words(12);
  for (auto& of_byte : images) {
    for (std::size_t bit = 1; bit < of_byte.size(); bit *= 2) {
      const std::uint64_t image = words();
      for (std::size_t lower = 0; lower < bit; ++lower) of_byte[bit + lower] = of_byte[lower] ^ image;
    }
  }
  expect_hurt([&](std::uint64_t key, std::uint64_t seed) {
    std::uint64_t value = 0;
    for (std::size_t byte = 0; byte < images.size(); ++byte) value ^= images[byte][(key ^ seed) >> 8 * byte & 255];
    return value;
  });
}

TEST(stress_family, hurts_a_fold_by_an_unseen_constant_with_a_short_seed) {
  const std::uint64_t factor = word_stream(13)() | 1;
  expect_hurt([=](std::uint64_t key, std::uint64_t seed) { return detail::everyday::fold(key ^ seed >> 48, factor); });
}

TEST(stress_family, finds_nothing_where_a_theorem_says_so_and_says_where_it_looked) {
  for (const char* name : {"poly5", "thorup-zhang", "tabulation", "random"}) {
    const stress_run run(*find_family(name), {.slots = 1 << 9});
    EXPECT_THAT(run.all().metric("cost_ratio").distinct("verdict"), testing::ElementsAre("below")) << name;
    EXPECT_THAT(run.all().metric("searched").distinct("search"),
                testing::ElementsAre("everyday", "progressions", "subspaces", "selection"));
  }
}

TEST(stress_family, keeps_accidents_apart_from_what_had_to_be_sought) {
  const auto origins = [](const char* name) {
    return stress_run(*find_family(name), {.slots = 1 << 10}).confirmed().distinct("origin");
  };
  EXPECT_THAT(origins("identity"), testing::Contains("everyday"));
  const auto unseeded = [](word_stream& /*words*/) {
    return any_function::holding(planted_function{detail::everyday::murmur3_finalizer, 0});
  };
  EXPECT_THAT(
      stress_run({"mixer", "", planted_function::spec(), unseeded}, {.slots = 1 << 10}).confirmed().distinct("origin"),
      testing::ElementsAre("sought"));
}

TEST(stress_family, counts_a_quadratic_case_exactly) {
  const stress_run run(*find_family("identity"), {.slots = 1 << 10});
  EXPECT_DOUBLE_EQ(run.all().where({{"origin", "everyday"}}).metric("hit_probes_median").first()->value, 769 / 2.0);
}

TEST(stress_family, finds_strings_that_collide_under_every_seed) {
  for (const char* name : {"fnv1a", "murmur3", "wyhash"}) {
    const stress_run run(*find_family(name), {.slots = 1 << 9, .strings = true});
    EXPECT_GE(run.times_knuth(), 15) << name;
    const auto& keys = std::get<std::vector<std::string>>(run.worst);
    EXPECT_EQ(std::set(keys.begin(), keys.end()).size(), 384) << name;
  }
  EXPECT_TRUE(stress_run(*find_family("poly5"), {.slots = 1 << 9, .strings = true}).confirmed().empty());
}

TEST(stress_family, repeats_with_its_seed) {
  const auto results_under = [](std::uint64_t seed) {
    return stress_run(*find_family("absl-2022"), {.slots = 1 << 8, .settings = {.seed = seed}}).file.results;
  };
  EXPECT_EQ(results_under(1), results_under(1));
  EXPECT_NE(results_under(1), results_under(2));
}

}  // namespace
}  // namespace kwise
