// Every released header at its path, and every name that they declare. Losing one stops this file from compiling.
#include <gtest/gtest.h>

#include <kwise/dictionary.hpp>
#include <kwise/draw.hpp>
#include <kwise/families/carter_wegman.hpp>
#include <kwise/families/dot_product.hpp>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/families/random_function.hpp>
#include <kwise/families/string_hash.hpp>
#include <kwise/families/string_polynomial.hpp>
#include <kwise/families/tabulation.hpp>
#include <kwise/families/thorup_zhang.hpp>
#include <kwise/family.hpp>
#include <kwise/fields/binary_field.hpp>
#include <kwise/fields/field.hpp>
#include <kwise/fields/mersenne_field.hpp>
#include <kwise/fields/prime_field.hpp>
#include <kwise/flat_map.hpp>
#include <kwise/formulas.hpp>
#include <kwise/formulas/balls_in_bins.hpp>
#include <kwise/formulas/binomial.hpp>
#include <kwise/formulas/collisions.hpp>
#include <kwise/formulas/knuth.hpp>
#include <kwise/formulas/number.hpp>
#include <kwise/formulas/peterson.hpp>
#include <kwise/formulas/runs.hpp>
#include <kwise/functions/division_method.hpp>
#include <kwise/functions/multiplication_method.hpp>
#include <kwise/functions/pigeonhole.hpp>
#include <kwise/functions/radix_method.hpp>
#include <kwise/observer.hpp>
#include <kwise/tables/array_map.hpp>
#include <kwise/tables/avl_map.hpp>
#include <kwise/tables/chained_map.hpp>
#include <kwise/tables/closest_pair.hpp>
#include <kwise/tables/direct_map.hpp>
#include <kwise/tables/double_hashing_map.hpp>
#include <kwise/tables/fks_table.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <kwise/tables/list_map.hpp>
#include <kwise/tables/plane_grid.hpp>
#include <kwise/tables/quadratic_table.hpp>
#include <kwise/tables/static_table.hpp>
#include <kwise/tables/uniform_probing_map.hpp>
#include <kwise/vector_path.hpp>
#include <kwise/word_stream.hpp>

#include "baselines/subjects/open_subject.hpp"
#include "cli/register_table.hpp"
#include "props/check/check.hpp"
#include "props/check/matchers.hpp"

namespace released {
namespace {

using kwise::abel_term, kwise::absent_key_chain_length, kwise::all_vector_paths, kwise::array_map, kwise::avl_map,
    kwise::basic_carter_wegman, kwise::basic_dot_product, kwise::basic_multiply_add_shift, kwise::basic_multiply_shift,
    kwise::basic_string_hash, kwise::basic_string_polynomial, kwise::basic_tabulation, kwise::bin_fourth_moment,
    kwise::bin_mean, kwise::bin_variance, kwise::binary_field, kwise::binomial_probability, kwise::can_run,
    kwise::carter_wegman, kwise::chacha_stream, kwise::chained_map, kwise::chebyshev_bound, kwise::chernoff_bound,
    kwise::claim, kwise::claim_kind, kwise::closest_pair, kwise::colliding_keys, kwise::collision_probability_floor,
    kwise::counting_allocator, kwise::crowded_node_bound, kwise::dictionary, kwise::direct_map, kwise::division_method,
    kwise::dot_product, kwise::double_hashing_map, kwise::draw_below, kwise::draw_bits, kwise::draw_element,
    kwise::draw_fraction, kwise::draw_wide_below, kwise::draw_wide_bits, kwise::drawable, kwise::drawn_hash,
    kwise::empty_slot_probability, kwise::erase_if, kwise::expected_colliding_pairs, kwise::family_spec,
    kwise::fastest_vector_path, kwise::field, kwise::file_subject, kwise::fks_table, kwise::flat_map,
    kwise::fourth_moment_bound, kwise::function_subject, kwise::gf2_64, kwise::harmonic_difference, kwise::hash_family,
    kwise::hash_function, kwise::hashes_bytes, kwise::integer_key, kwise::inverse, kwise::is_observed, kwise::key_view,
    kwise::key_word, kwise::knuth_q, kwise::large_value, kwise::largest_word_in, kwise::left_aligned_value,
    kwise::linear_probing_build_probes, kwise::linear_probing_hit_limit, kwise::linear_probing_hit_probes,
    kwise::linear_probing_miss_limit, kwise::linear_probing_miss_probes, kwise::list_map, kwise::lookup_table,
    kwise::markov_bound, kwise::mersenne61, kwise::mersenne89, kwise::mersenne_field, kwise::miss_length_probability,
    kwise::miss_probes_of_runs, kwise::most_build_probes, kwise::multiplication_method, kwise::multiply_add_shift,
    kwise::multiply_shift, kwise::no_observer, kwise::no_perfect_function, kwise::parking_probability,
    kwise::perfect_build, kwise::point, kwise::point_pair, kwise::polynomial, kwise::position_bits, kwise::prime_field,
    kwise::program_subject, kwise::quadratic_table, kwise::radix_method, kwise::random_function, kwise::real_number,
    kwise::run_length_probability, kwise::shuffle, kwise::simple_tabulation, kwise::simple_tabulation_scheme,
    kwise::slot_function, kwise::stored_key_chain_length, kwise::string_capable, kwise::string_hash, kwise::string_key,
    kwise::string_polynomial, kwise::subject, kwise::subject_error, kwise::subject_options, kwise::table_key,
    kwise::table_observer, kwise::table_registration, kwise::table_seed, kwise::tabulation_scheme, kwise::thorup_zhang,
    kwise::thorup_zhang_scheme, kwise::to_string, kwise::uint128, kwise::uniform_probing_hit_limit,
    kwise::uniform_probing_hit_probes, kwise::uniform_probing_map, kwise::uniform_probing_miss_limit,
    kwise::uniform_probing_miss_probes, kwise::vector_path, kwise::with_strings, kwise::word_source, kwise::word_stream;
using kwise::check::claim_as_bound, kwise::check::coverage, kwise::check::describe, kwise::check::evidence,
    kwise::check::is_proved, kwise::check::is_refuted, kwise::check::largest_independence, kwise::check::options,
    kwise::check::options_for, kwise::check::outcome, kwise::check::parse_claim, kwise::check::profile,
    kwise::check::replay, kwise::check::run, kwise::check::run_profile, kwise::check::survives, kwise::check::to_string,
    kwise::check::verdict, kwise::check::witness;

TEST(released, a_seeded_map_lays_its_keys_out_as_it_did) {
  flat_map<std::uint64_t, int> numbers(table_seed{42});
  flat_map<std::string, int, multiply_add_shift> texts(table_seed{42});
  for (std::uint64_t key = 0; key < 1000; ++key) numbers[key] = texts[std::to_string(key)] = 0;
  std::uint64_t digest = 0;
  for (std::uint64_t key = 0; key < 1000; ++key) {
    digest = digest * 31 + numbers.slot_of(numbers.find(key));
    digest = digest * 31 + texts.slot_of(texts.find(std::to_string(key)));
  }
  EXPECT_EQ(digest, 457542836030520421U);
}

TEST(released, the_checker_takes_its_options_and_gives_its_outcome_as_it_did) {
  const auto add = [](const std::uint64_t* seed, std::uint64_t key) { return (seed[0] + key) % 4; };
  const auto family = function_subject("add", add, {.max_key = 3, .max_value = 3, .seed_count = 4});
  const options chosen{.seed = 2, .depth = 0.5, .false_alarm_rate = 1e-6, .threads = 1, .suspects = {}};
  EXPECT_EQ(run(*family, parse_claim("universal"), chosen).found, verdict::proved);

  const claim pairwise = parse_claim("2-independent");
  const outcome checked = run(*family, pairwise, chosen);
  ASSERT_EQ(checked.found, verdict::refuted);
  EXPECT_EQ(checked.claimed, pairwise);
  EXPECT_TRUE(checked.shown->seen.exhaustive);
  EXPECT_NE(checked.shown->seen.frequency(), checked.shown->seen.allowed);
  EXPECT_EQ(replay(*family, pairwise, *checked.shown).found, verdict::refuted);
  EXPECT_THAT(describe(checked), testing::StartsWith("refuted"));
}

}  // namespace
}  // namespace released
