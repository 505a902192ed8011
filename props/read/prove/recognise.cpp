#include "props/read/prove/recognise.hpp"

#include <kwise/draw.hpp>

#include "props/read/prove/algebra.hpp"

namespace kwise::read {
namespace {

/// A few seconds, for each of the recognisers that need the algebra.
constexpr std::int64_t work_of_a_step = 4'000'000;
constexpr node_id largest_graph = 30'000;

/// The algebra makes nothing of a xor of two words, and on a long chain of them would spend all its work in vain.
bool suits_algebra(const graph& code) {
  return std::ranges::count_if(code.output_cone(), [&](node_id id) {
           return code[id].kind == op::bit_xor && code[id].width > 1 && !code[code[id].b].is_constant();
         }) < 60;
}

/// A match without an obstacle, or else the first with a reference, or else the first.
std::optional<family_match> best_match(match_problem& problem, const habits* assumed, bool& ran_out_of_work) {
  std::optional<family_match> best;
  std::vector recognisers{match_tabulation, match_binary_polynomial};
  if (suits_algebra(problem.code))
    recognisers.insert(recognisers.end(), {match_multiply_shift, match_prime_polynomial});
  for (const auto match : recognisers) {
    try {
      problem.work = work_of_a_step;
      std::optional<family_match> found = match(problem, assumed);
      if (found && found->reference) return found;
      if (!best) best = std::move(found);
    } catch (const out_of_work&) {
      ran_out_of_work = true;
    } catch (const std::range_error&) {
      // In code that never runs, bounds can be negative, and no word holds them.
    }
  }
  return best;
}

/// Empty if none can occur.
std::string open_hazard(match_problem& problem) {
  problem.work = work_of_a_step;
  algebra values(problem.code, {.max_key = problem.shape.max_key}, problem.work);
  for (const hazard& each : problem.code.hazards) {
    try {
      if (values.of(each.when).range.high == 0) continue;
    } catch (const std::exception&) {
      // As above: the hazard stays open.
    }
    return "this could not be ruled out: " + each.what;
  }
  return "";
}

}  // namespace

input match_problem::random_input() {
  input given{std::vector<std::uint64_t>((shape.seed_bits + 63) / 64)};
  for (std::uint64_t& word : given.seed) word = words();
  given.set_integer(low_word(draw_wide_below(words, uint128{shape.max_key} + 1)));
  confine(given, shape);
  return given;
}

recognition recognise(const graph& code, const declared_shape& shape, const word_stream& words,
                      defect_search_choice defects) {
  if (code.size() > largest_graph) return {.ran_out_of_work = true};
  // The random points depend on the code, so that no code can be written to pass at them.
  match_problem problem{code, shape, words.fork(to_text(code))};
  for (int i = 0; i < (shape.seed_bits > 1 << 20 ? 48 : 256); ++i) problem.samples.push_back(problem.random_input());

  recognition result;
  result.match = best_match(problem, nullptr, result.ran_out_of_work);
  if (result.match && result.match->obstacle.empty()) {
    result.match->obstacle = open_hazard(problem);
    return result;
  }
  if (defects == defect_search_choice::skip) return result;

  const habits usual = habits_of(code, problem.samples);
  if (!result.match || !result.match->reference) {
    std::optional<family_match> near = best_match(problem, &usual, result.ran_out_of_work);
    if (!result.match || (near && near->reference)) result.match = std::move(near);
  }
  if (result.match && result.match->reference) result.flaw = find_defect(problem, *result.match, usual);
  return result;
}

}  // namespace kwise::read
