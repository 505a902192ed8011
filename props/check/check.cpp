#include "props/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "props/check/detectors/detectors.hpp"
#include "props/check/enumeration.hpp"
#include "support/input_error.hpp"

namespace kwise::check {
namespace {

void require_checkable(const subject_spec& spec, claim claimed, const options& chosen) {
  parse_claim(to_string(claimed));
  if (!(chosen.depth > 0 && chosen.depth <= 1000)) throw input_error("the depth must be above 0 and at most 1000");
  if (!(chosen.false_alarm_rate > 0 && chosen.false_alarm_rate < 1))
    throw input_error("the false-alarm rate must be between 0 and 1");
  for (const subject_key& key : chosen.suspects) {
    if (key.index() != chosen.suspects[0].index()) throw input_error("the suspect keys mix integers and strings");
    if (spec.accepts(key)) continue;
    const bool is_integer = key.index() == 0;
    if (is_integer ? !spec.takes_integers : !spec.takes_bytes) {
      throw input_error(fmt::format("the suspect keys are {}, which {} does not take; see --key-type",
                                    is_integer ? "integers" : "strings", spec.name));
    }
    throw input_error(fmt::format("suspect key {} is outside the domain of {}; drop it, or correct {}", key_text(key),
                                  spec.name, is_integer ? "--key-bits" : "--key-bytes"));
  }
}

/// A forgotten --out-bits makes any claim false, for a reason that the user did not mean to ask about.
std::optional<std::string> unused_range_note(detail::sampler& source) {
  const detail::key_view view = detail::key_views(source.spec())[0];
  const std::vector<subject_key> keys{view.key(0), view.key(1), view.key(view.max / 3), view.key(view.max)};
  const unsigned bits = std::max(1U, detail::bit_width(std::ranges::max(source.sample(keys, 64).values)));
  if (bits + 1 >= source.spec().output_bits()) return std::nullopt;
  return fmt::format(
      "The values sampled were all below 2^{}, and the declared range is {}. If that is by design, say so "
      "with --out-bits or --range.",
      bits, detail::range_text(source.spec().range()));
}

std::vector<std::string> notes_on(detail::sampler& source, claim claimed) {
  const subject_spec& spec = source.spec();
  std::vector<std::string> notes;
  const uint128 values = spec.modulus != 0 ? std::min(spec.modulus, spec.range()) : spec.range();
  const double needed_bits = claimed.order * std::log2(static_cast<double>(values));
  const bool has_enough_keys = spec.takes_bytes || spec.max_key >= claimed.order - 1;
  if (claimed.kind == claim_kind::independent && has_enough_keys && needed_bits > spec.seeds.entropy_bits() + 1e-9) {
    notes.push_back(
        fmt::format("A seed of at most {:.6g} bits cannot make a family exactly {}: that takes {:.6g}. The same is "
                    "true of a keyed cipher, so this alone is not counted as a refutation.",
                    spec.seeds.entropy_bits(), to_string(claimed), needed_bits));
  }
  const bool binary_modulus = (spec.modulus & (spec.modulus - 1)) == 0;
  if (!binary_modulus && !detail::is_prime(spec.modulus)) {
    notes.push_back(
        fmt::format("The declared modulus {} is not prime, so the usual proofs for polynomials do not apply.",
                    detail::range_text(spec.modulus)));
  }
  if (spec.modulus != 0 && spec.modulus < spec.range() - spec.range() / 8) {
    notes.push_back(
        fmt::format("The modulus is well below the range, so its slack allows nearly anything. For a real "
                    "test, give --range {}.",
                    spec.modulus));
  }
  if (const auto note = unused_range_note(source)) notes.push_back(*note);
  return notes;
}

/// An estimate without the bias of having been picked as the worst.
std::optional<witness> remeasured_pair(const detail::search& done) {
  if (!done.likeliest_pair()) return std::nullopt;
  const event& pair = *done.likeliest_pair();
  const auto draws = static_cast<std::size_t>(std::max(64.0, done.allowance(100) / done.source().draw_cost(pair.keys)));
  return witness{pair, done.source().measure(pair, done.claimed(), draws), "collisions"};
}

}  // namespace

options options_for(const run_settings& settings) {
  return {.seed = settings.seed, .depth = settings.by_effort(0.2, 1.0, 16.0)};
}

bool evidence::refutes(double false_alarm_rate) const {
  return exhaustive ? frequency() > allowed : log_p_value <= std::log(false_alarm_rate);
}

std::string_view to_string(verdict found) {
  return found == verdict::proved ? "proved" : found == verdict::refuted ? "refuted" : "not-refuted";
}

double outcome::smallest_bias() const {
  const bool universal = claimed.kind == claim_kind::universal;
  const double allowed = detail::with_slack(claimed.order / static_cast<double>(spec.range()), 2, spec);
  double smallest = 1;
  for (const coverage& stage : searched) {
    if (universal && stage.visible_collision_rate)
      smallest = std::min(smallest, *stage.visible_collision_rate - allowed);
    if (!universal && stage.visible_bias) smallest = std::min(smallest, *stage.visible_bias);
  }
  return smallest;
}

outcome run(const subject& box, claim claimed, const options& chosen) {
  require_checkable(box.spec(), claimed, chosen);
  box.require_repeatable();
  detail::sampler source(box, word_stream(chosen.seed).fork("check").fork(to_string(claimed)), chosen.threads);
  outcome checked{.spec = box.spec(),
                  .claimed = claimed,
                  .notes = notes_on(source, claimed),
                  .false_alarm_rate = chosen.false_alarm_rate};

  checked.shown = detail::exact_worst_case(source, claimed, chosen.depth);
  if (checked.shown) {
    checked.found = checked.shown->seen.refutes(0) ? verdict::refuted : verdict::proved;
    return checked;
  }

  detail::search hunt(source, claimed, chosen);
  detail::run_detectors(hunt, chosen.suspects);
  checked.searched = hunt.searched();
  checked.shown = hunt.found() ? hunt.found() : detail::too_few_seeds(source, claimed, chosen.depth);
  if (checked.shown) {
    checked.found = verdict::refuted;
    return checked;
  }
  if (hunt.is_about_collisions()) checked.shown = remeasured_pair(hunt);
  if (box.spec().seeds.size()) {
    checked.notes.emplace_back(
        "Enumeration did not settle the claim. For a proof, lower --key-bits, --out-bits or the "
        "seed's size, or raise --effort.");
  }
  return checked;
}

profile run_profile(const subject& box, const options& chosen) {
  options each = chosen;
  each.false_alarm_rate /= largest_independence + 1;
  profile found{.collisions = run(box, claim::universal(), each)};
  // A witness on j keys refutes every claim from j up, so only one search has to run to its end.
  for (unsigned order = largest_independence; order != 0 && !found.survives;) {
    outcome checked = run(box, claim::independent(order), each);
    if (checked.found != verdict::refuted) {
      found.survives = std::move(checked);
      continue;
    }
    checked.claimed.order = static_cast<unsigned>(checked.shown->happening.keys.size());
    detail::sampler source(box, word_stream(chosen.seed), chosen.threads);
    checked.notes = notes_on(source, checked.claimed);
    order = checked.claimed.order - 1;
    found.falls = std::move(checked);
  }
  return found;
}

outcome replay(const subject& box, claim claimed, const witness& earlier, const options& chosen) {
  require_checkable(box.spec(), claimed, chosen);
  const event& happening = earlier.happening;
  if (const auto objection = objection_to(happening, box.spec(), claimed)) {
    throw input_error(fmt::format("the witness's event does not apply to {}: {}; run kwise check afresh",
                                  box.spec().name, *objection));
  }
  box.require_repeatable(happening.keys);
  detail::sampler source(box, word_stream(chosen.seed).fork("replay"), chosen.threads);
  const bool repeats = happening.kind == event_kind::repeat;
  const bool exhaustive =
      !repeats && detail::can_enumerate_seeds(source, happening.keys, earlier.seen.exhaustive ? 16 : 0);
  // Twice the draws that were enough before, within what the deepest check could have used.
  const double most_draws = std::min(repeats ? 0x1p26 : 0x1p30, 64e9 / source.draw_cost(happening.keys));
  const double draws = std::min(std::max(2.0 * static_cast<double>(earlier.seen.draws), 256.0), most_draws);
  const evidence seen =
      exhaustive ? source.measure(happening, claimed, *box.spec().seeds.size(), detail::seed_choice::all_in_order)
                 : source.measure(happening, claimed, static_cast<std::size_t>(draws));
  return {.spec = box.spec(),
          .claimed = claimed,
          .found = seen.refutes(chosen.false_alarm_rate) ? verdict::refuted : verdict::not_refuted,
          .shown = witness{happening, seen, "replay"},
          .false_alarm_rate = chosen.false_alarm_rate};
}

}  // namespace kwise::check
