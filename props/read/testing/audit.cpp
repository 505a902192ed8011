#include "props/read/testing/audit.hpp"

#include <fmt/format.h>

#include <kwise/draw.hpp>

#include "baselines/subjects/open_subject.hpp"
#include "props/check/check.hpp"
#include "props/read/checked_graph.hpp"
#include "props/read/proof_of_claim.hpp"
#include "props/read/prove/corners.hpp"
#include "props/read/testing/algebra_faults.hpp"

namespace kwise::read {
namespace {

bool is_toy(const declared_shape& shape) { return shape.seed_bits <= 12; }

/// For a toy, all: those of one seed stand together. Otherwise a few random ones among many corners.
std::vector<input> audit_inputs(const graph& code, const declared_shape& shape, std::size_t count) {
  std::vector<input> inputs;
  for (std::uint64_t seed = 0; is_toy(shape) && seed >> shape.seed_bits == 0; ++seed) {
    for (std::uint64_t key = 0; key <= shape.max_key; ++key) inputs.emplace_back(input{{seed}}).set_integer(key);
  }
  match_problem problem{code, shape, word_stream(7)};
  const corner_source corners(code);
  while (!is_toy(shape) && inputs.size() < (shape.seed_bits > 1024 ? count / 8 : count)) {
    input& given = inputs.emplace_back(problem.random_input());
    if (inputs.size() % 8 != 0) corners.fill(given, problem.words);
    confine(given, shape);
  }
  return inputs;
}

/// From the user's compiler, which here traps on undefined behaviour. There are then fewer values than inputs.
std::vector<uint128> compiled_values(const c_subject& subject, std::span<const input> inputs) {
  setenv("CFLAGS",
         "-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero,bounds -fsanitize-undefined-trap-on-error",
         1);
  const compiled_function compiled{kwise::detail::library_for(subject.path())};
  unsetenv("CFLAGS");
  return compiled.values_at(inputs);
}

/// Counts a toy's values on every set of keys that the match speaks of, which owes nothing to the prover.
class toy_census {
 public:
  toy_census(std::span<const uint128> values, const declared_shape& shape, const family_match& match)
      : values_(values),
        keys_(shape.max_key + 1),
        seeds_(values.size() / keys_),
        range_(low_word(match.max_value) + 1),
        match_(match) {}

  [[nodiscard]] bool holds(std::vector<std::size_t> keys = {}) const {
    const std::size_t most = std::max(match_.independence, match_.universality != 0 ? 2U : 0U);
    if (!keys.empty() && keys.size() <= match_.independence && distance(keys) > allowed(keys.size())) return false;
    if (keys.size() == 2 && match_.universality != 0 &&
        collisions(keys) > match_.universality / static_cast<double>(range_) + allowed(2))
      return false;
    for (std::size_t next = keys.empty() ? 0 : keys.back() + 1; keys.size() < most && next < keys_; ++next) {
      keys.push_back(next);
      if (!holds(keys)) return false;
      keys.pop_back();
    }
    return true;
  }

 private:
  [[nodiscard]] double allowed(std::size_t keys) const {
    return match_.seed_distance + static_cast<double>(keys) * match_.value_distance + 1e-12;
  }

  [[nodiscard]] double distance(std::span<const std::size_t> keys) const {
    std::vector<uint128> tuples(seeds_);
    for (std::size_t seed = 0; seed < seeds_; ++seed) {
      for (const std::size_t key : keys) tuples[seed] = tuples[seed] * range_ + values_[seed * keys_ + key];
    }
    std::ranges::sort(tuples);
    const double fair = std::pow(static_cast<double>(range_), -static_cast<double>(keys.size()));
    double excess = 0;
    for (auto first = tuples.begin(); first != tuples.end();) {
      const auto last = std::upper_bound(first, tuples.end(), *first);
      excess += std::max(0.0, static_cast<double>(last - first) / static_cast<double>(seeds_) - fair);
      first = last;
    }
    return excess;
  }

  [[nodiscard]] double collisions(std::span<const std::size_t> keys) const {
    double hits = 0;
    for (std::size_t seed = 0; seed < seeds_; ++seed)
      hits += values_[seed * keys_ + keys[0]] == values_[seed * keys_ + keys[1]] ? 1 : 0;
    return hits / static_cast<double>(seeds_);
  }

  std::span<const uint128> values_;
  std::size_t keys_;
  std::size_t seeds_;
  std::uint64_t range_;
  const family_match& match_;
};

claim strongest(const family_match& match) {
  return match.independence >= 2 || match.universality == 0 ? claim::independent(std::min(match.independence, 8U))
                                                            : claim::universal(match.universality);
}

/// What is proved of the subject on the range that the match found must survive the black-box search.
bool is_refuted(const c_subject& subject, const family_match& match) {
  subject_options declared = subject.declared();
  declared.max_value = match.max_value;
  if (match.max_value == 0 || !proof_of_claim(match, strongest(match), declared_spec("", declared)).proof) return false;
  return check::run(*file_subject(subject.path(), declared), strongest(match), {.depth = 0.05, .threads = 1}).found ==
         check::verdict::refuted;
}

}  // namespace

std::string fault_of_match(const c_subject& subject, const graph& code, const family_match& match, double effort) {
  const declared_shape shape = shape_of(subject.spec());
  const std::vector<input> inputs = audit_inputs(code, shape, static_cast<std::size_t>(4000 * effort));
  const std::vector<uint128> values = compiled_values(subject, inputs);
  if (values.size() != inputs.size()) return "it has undefined behaviour, or crashes";
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (values[i] > match.max_value || values[i] != match.reference(inputs[i]))
      return fmt::format("it leaves its family at key {:#x} and seed {:#x}", inputs[i].integer(),
                         fmt::join(inputs[i].seed, " "));
  }
  if (is_toy(shape)) return toy_census(values, shape, match).holds() ? "" : "the exact count denies what is said of it";
  match_problem problem{code, shape, word_stream(8)};
  while (problem.samples.size() < 64) problem.samples.push_back(problem.random_input());
  return find_defect(problem, match, habits_of(code, problem.samples), effort / 20)
             ? "a climb finds an input on which it leaves its family"
             : "";
}

audit_result audit(const sound_sample& sample, const mutant& changed, double effort) {
  c_subject subject(changed.text, sample.declared);
  const declared_shape shape = shape_of(subject.spec());
  graph code;
  try {
    code = subject.on_integers();
  } catch (const unreadable& failure) {
    return {std::string_view(failure.what()).starts_with("Clang cannot") ? audit_outcome::not_compiled
                                                                         : audit_outcome::not_read};
  }
  const std::vector<input> inputs = audit_inputs(code, shape, 400);
  std::vector<input> few;
  for (std::size_t i = 0; i < inputs.size(); i += inputs.size() / (code.size() < 500 ? 40 : 4) | 1)
    few.push_back(inputs[i]);
  if (std::string fault = fault_of_algebra(code, shape.max_key, few); !fault.empty())
    return {audit_outcome::wrong, fault};

  const std::optional<family_match> match = recognise(code, shape, word_stream(1), defect_search_choice::skip).match;
  if (!match || !match->obstacle.empty()) return {audit_outcome::not_recognised};
  if (std::string fault = fault_of_match(subject, code, *match, effort); !fault.empty())
    return {audit_outcome::wrong, fault};

  const graph original = c_subject(sample_text("families.c", sample.name), sample.declared).on_integers();
  const auto agrees = [&](const input& given) {
    return evaluate(original, given)[original.output] == evaluate(code, given)[code.output];
  };
  if (std::ranges::all_of(inputs, agrees)) return {audit_outcome::same_function, match->family};
  if (!sample.is_toy() && is_refuted(subject, *match)) return {audit_outcome::wrong, "the black-box search refutes it"};
  // A toy is too far from uniform for any proof.
  family_match judged = *match;
  if (sample.is_toy()) judged.seed_distance = judged.value_distance = 0;
  return {proof_of_claim(judged, sample.claimed, subject.spec()).proof ? audit_outcome::same_claim
                                                                       : audit_outcome::other_claim,
          match->family};
}

std::vector<std::pair<sound_sample, mutant>> shuffled_mutants() {
  std::vector<std::pair<sound_sample, mutant>> all;
  word_stream words(1);
  for (const sound_sample& sample : sound_samples()) {
    for (mutant& each : mutants_of(sample_text("families.c", sample.name))) {
      all.emplace_back(sample, std::move(each));
      std::swap(all.back(), all[draw_below(words, all.size())]);
    }
  }
  return all;
}

}  // namespace kwise::read
