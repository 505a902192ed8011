#include "props/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "props/check/detectors/detectors.hpp"
#include "props/check/enumeration.hpp"
#include "props/check/notes.hpp"
#include "support/input_error.hpp"

namespace kwise::check {
namespace {

void require_checkable(const subject_spec& spec, claim claimed, const options& chosen) {
  parse_claim(to_string(claimed));
  detail::epsilon_range(claimed, spec);
  if (claimed.kind == claim_kind::min_wise && spec.signs)
    throw input_error("min-wise is about which value is least, which signs cannot tell; leave out --signs");
  if (!(chosen.depth > 0 && chosen.depth <= 1000)) throw input_error("the depth must be above 0 and at most 1000");
  if (!(chosen.false_alarm_rate > 0 && chosen.false_alarm_rate < 1))
    throw input_error("the false-alarm rate must be between 0 and 1");
  for (const subject_key& key : chosen.suspects) {
    if (key.index() != chosen.suspects[0].index()) throw input_error("the suspect keys mix integers and strings");
    if (spec.accepts(key)) continue;
    const bool is_integer = key.index() == 0;
    if (is_integer ? !spec.takes_integers : !spec.takes_bytes) {
      throw input_error(fmt::format(
          "the suspect keys were read as {}, which {} does not take; give {}", is_integer ? "integers" : "strings",
          spec.name,
          is_integer
              ? "--key-type hex to read them as bytes in memory order, or --key-type text to take them as they stand"
              : "integers, with --key-type int"));
    }
    throw input_error(fmt::format("suspect key {} is outside the domain of {}; drop it, or correct {}", key_text(key),
                                  spec.name, is_integer ? "--key-bits" : "--key-bytes"));
  }
}

/// An estimate without the bias of having been picked as the worst.
std::optional<witness> remeasured_pair(const detail::search& done) {
  if (!done.likeliest_pair()) return std::nullopt;
  const event& pair = *done.likeliest_pair();
  const auto draws = static_cast<std::size_t>(std::max(64.0, done.allowance(100) / done.source().draw_cost(pair.keys)));
  return witness{pair, done.source().measure(pair, done.claimed(), draws), "collisions"};
}

/// True if that proves the claim.
bool read_source(source_reader& reader, outcome& checked) {
  source_findings findings = reader.prove(checked.claimed);
  checked.proof = std::move(findings.proof);
  checked.defect = std::move(findings.defect);
  std::ranges::move(findings.notes, std::back_inserter(checked.notes));
  return checked.proof.has_value();
}

void search_for_witness(detail::search& hunt, outcome& checked) {
  detail::run_detectors(hunt, hunt.chosen().suspects);
  checked.searched = hunt.searched();
  checked.largest_set = hunt.reach().largest_set;
  checked.shown = hunt.found() ? hunt.found() : detail::too_few_seeds(hunt.source(), checked.claimed, hunt.depth());
  if (checked.shown) {
    checked.found = verdict::refuted;
    return;
  }
  if (is_about_pairs(checked.claimed)) checked.shown = remeasured_pair(hunt);
  detail::describe_reach(hunt, checked);
  if (checked.spec.seeds.size()) {
    checked.notes.emplace_back(
        "Enumeration did not settle the claim. For a proof, lower --key-bits, --out-bits or the "
        "seed's size, or raise --effort.");
  }
}

void reach_verdict(detail::search& hunt, outcome& checked) {
  checked.shown = detail::exact_worst_case(hunt.source(), checked.claimed, hunt.depth());
  if (checked.shown) {
    checked.found = checked.shown->seen.refutes(0) ? verdict::refuted : verdict::proved;
    if (checked.claimed.kind == claim_kind::min_wise) checked.largest_set = checked.spec.max_key + 1;
    return;
  }
  if (hunt.chosen().reader && read_source(*hunt.chosen().reader, checked)) {
    checked.found = verdict::proved;
    return;
  }
  try {
    search_for_witness(hunt, checked);
  } catch (const subject_error& error) {
    // The defect may well be what made the subject misbehave, and it says more.
    if (!checked.defect) throw;
    checked.notes.push_back(fmt::format("The search stopped early: {}", error.what()));
  }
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
  const bool universal = is_about_pairs(claimed);
  double allowed = universal ? detail::epsilon_range(claimed, spec).first : 0;
  if (detail::gets_slack(claimed)) allowed = detail::with_slack(allowed, 2, spec);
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
  detail::sampler source(box, word_stream(chosen.seed).fork("check").fork(to_string(claimed)), chosen.threads,
                         chosen.meter);
  outcome checked{.spec = box.spec(),
                  .claimed = claimed,
                  .notes = detail::notes_on(source, claimed),
                  .false_alarm_rate = chosen.false_alarm_rate};
  detail::search hunt(source, claimed, chosen);
  reach_verdict(hunt, checked);
  const bool weak_bits_refute = claimed.kind == claim_kind::independent && claimed.order >= 2;
  if (checked.found != verdict::refuted && !weak_bits_refute && !checked.defect)
    std::ranges::move(detail::notes_on_weak_bits(hunt), std::back_inserter(checked.notes));
  return checked;
}

profile run_profile(const subject& box, const options& chosen) {
  options each = chosen;
  each.false_alarm_rate /= largest_independence + 1;
  constexpr double share_of_collisions = 0.35;
  if (chosen.meter != nullptr) chosen.meter->enter_part(0, share_of_collisions);
  profile found{.collisions = run(box, claim::universal(), each)};
  if (chosen.meter != nullptr) chosen.meter->enter_part(share_of_collisions, 1);
  // A witness on j keys refutes every claim from j up, so only one search has to run to its end.
  for (unsigned order = largest_independence; order != 0 && !found.survives;) {
    outcome checked = run(box, claim::independent(order), each);
    if (checked.found != verdict::refuted) {
      found.survives = std::move(checked);
      continue;
    }
    checked.claimed.order = static_cast<unsigned>(checked.shown->happening.keys.size());
    detail::sampler source(box, word_stream(chosen.seed), chosen.threads);
    checked.notes = detail::notes_on(source, checked.claimed);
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
  detail::sampler source(box, word_stream(chosen.seed).fork("replay"), chosen.threads, chosen.meter);
  const bool repeats = happening.kind == event_kind::repeat;
  const bool exhaustive = !repeats && happening.keys.size() <= detail::sampler::largest_exact_set &&
                          detail::can_enumerate_seeds(source, happening.keys, earlier.seen.exhaustive ? 16 : 0);
  // Twice the draws that were enough before, within what the deepest check could have used.
  const double most_draws = std::min(repeats ? 0x1p26 : 0x1p31, 300e9 / source.draw_cost(happening.keys));
  const double draws = std::min(std::max(2.0 * static_cast<double>(earlier.seen.draws), 256.0), most_draws);
  source.announce("the witness's event", (exhaustive ? static_cast<double>(*box.spec().seeds.size()) : draws) *
                                             source.draw_cost(happening.keys));
  const evidence seen =
      exhaustive ? source.measure(happening, claimed, *box.spec().seeds.size(), detail::seed_choice::all_in_order)
                 : source.measure(happening, claimed, static_cast<std::size_t>(draws));
  return {.spec = box.spec(),
          .claimed = claimed,
          .found = seen.refutes(chosen.false_alarm_rate) ? verdict::refuted : verdict::not_refuted,
          .shown = witness{happening, seen, "replay"},
          .false_alarm_rate = chosen.false_alarm_rate,
          .largest_set = happening.kind == event_kind::least ? happening.keys.size() : 0};
}

}  // namespace kwise::check
