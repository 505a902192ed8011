#include "props/check/notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "baselines/subjects/bit_field_subject.hpp"
#include "props/check/detectors/detectors.hpp"
#include "props/check/key_lines.hpp"
#include "support/numbers.hpp"

namespace kwise::check::detail {
namespace {

std::string whole_number(std::uint64_t count) { return format_number(static_cast<double>(count), 1); }

/// A forgotten --out-bits makes any claim false, for a reason that the user did not mean to ask about.
std::optional<std::string> unused_range_note(sampler& source) {
  const key_view view = key_views(source.spec())[0];
  const std::vector<subject_key> keys{view.key(0), view.key(1), view.key(view.max / 3), view.key(view.max)};
  const std::vector<uint128> values = source.values_under(source.fresh_stream(), keys, 64);
  const auto is_sign = [](uint128 value) { return value == 1 || value == low_mask(64) || value == low_mask(32); };
  if (std::ranges::all_of(values, is_sign) && std::ranges::max(values) != 1)
    return "The values sampled were all 1 or -1. If that is by design, say so with --signs, not --out-bits or --range.";
  const unsigned bits = std::max(1U, bit_width(std::ranges::max(values)));
  if (bits + 1 >= source.spec().output_bits()) return std::nullopt;
  return fmt::format(
      "The values sampled were all below 2^{}, and the declared range is {}. If that is by design, say so "
      "with --out-bits or --range.",
      bits, range_text(source.spec().range()));
}

std::optional<std::string> short_seed_note(const subject_spec& spec, claim claimed) {
  const double values =
      spec.modulus != 0 ? std::min(static_cast<double>(spec.modulus), spec.value_count()) : spec.value_count();
  double needed_bits = 0;
  if (is_about_differences(claimed)) needed_bits = -std::log2(std::max(1 / values, epsilon_range(claimed, spec).first));
  if (claimed.kind == claim_kind::independent && (spec.takes_bytes || spec.max_key >= claimed.order - 1))
    needed_bits = claimed.order * std::log2(values);
  if (needed_bits <= spec.seeds.entropy_bits() + 1e-9) return std::nullopt;
  return fmt::format(
      "A seed of at most {:.6g} bits cannot make a family exactly {}: that takes {:.6g}. The same is "
      "true of a keyed cipher, so this alone is not counted as a refutation.",
      spec.seeds.entropy_bits(), to_string(claimed), needed_bits);
}

std::optional<std::string> odd_bound_note(const subject_spec& spec, claim claimed) {
  if (claimed.epsilon.empty() || !is_about_pairs(claimed)) return std::nullopt;
  const auto [least, greatest] = epsilon_range(claimed, spec);
  if (greatest >= 1)
    return fmt::format("The bound is 1 or more on {} keys, and says nothing there.", least >= 1 ? "all" : "some");
  const double differences = claimed.kind == claim_kind::xor_universal
                                 ? std::ldexp(1.0, static_cast<int>(spec.output_bits()))
                                 : spec.value_count();
  if (!is_about_differences(claimed) || least * differences >= 1 - 1e-9) return std::nullopt;
  return "The bound is below 1/m on some keys. No family can meet that, as some difference has at least that chance.";
}

std::string weak_bits_clause(const witness& weak) {
  const std::vector<std::string> keys = key_texts(weak.happening.keys);
  const bool are_short = keys[0].size() + keys[1].size() <= 80;
  const bit_field bits = *weak.happening.bits;
  const bool always = weak.seen.hits == weak.seen.draws;
  return fmt::format("{} {} in the {} {} bits ({} of {} draws)",
                     are_short ? keys[0] + " and " + keys[1] : "two long keys", always ? "always agree" : "often agree",
                     bits.first == 0 ? "low" : "top", bits.width(), whole_number(weak.seen.hits),
                     whole_number(weak.seen.draws));
}

/// The stage that tried the most tuples one by one, and the one that gave them the most draws.
std::pair<const coverage*, const coverage*> widest_and_deepest(std::span<const coverage> searched) {
  const coverage* widest = nullptr;
  const coverage* deepest = nullptr;
  for (const coverage& stage : searched) {
    if (!stage.visible_bias && !stage.visible_collision_rate) continue;
    if (widest == nullptr || stage.tuples > widest->tuples) widest = &stage;
    if (deepest == nullptr || stage.draws > deepest->draws) deepest = &stage;
  }
  return {widest, deepest};
}

void describe_sets(outcome& checked) {
  std::uint64_t sets = 0;
  std::optional<double> visible;
  for (const coverage& stage : checked.searched) {
    if (stage.detector.starts_with("minima")) sets += stage.tuples;
    if (stage.visible_unfairness)
      visible = std::min(visible.value_or(*stage.visible_unfairness), *stage.visible_unfairness);
  }
  checked.covered.push_back(fmt::format("{} sets of up to {} keys: progressions, grids and random ones",
                                        whole_number(sets), whole_number(checked.largest_set)));
  checked.not_covered.emplace_back("any other set of keys, and all larger sets. Give your own with --keys");
  if (visible) {
    checked.not_covered.push_back(fmt::format(
        "a key that is least under {:.4g} times its share, even in the sets that were tried hardest", *visible));
  }
}

void describe_tuples(outcome& checked) {
  const bool is_pairs = is_about_pairs(checked.claimed);
  const unsigned keys = is_pairs ? 2 : checked.claimed.order;
  const std::string tuples = keys == 1   ? "keys"
                             : keys == 2 ? "pairs of keys"
                                         : fmt::format("sets of up to {} keys", keys);
  if (const auto [widest, deepest] = widest_and_deepest(checked.searched); widest != nullptr) {
    checked.covered.push_back(
        fmt::format("{} of kinds that often break a hash: {} under {} draws each, and {} under {}", tuples,
                    whole_number(widest->tuples), whole_number(widest->draws), whole_number(deepest->tuples),
                    whole_number(deepest->draws)));
  }
  std::uint64_t pooled = 0;
  for (const coverage& stage : checked.searched) pooled += stage.detector.starts_with("pool") ? stage.tuples : 0;
  if (pooled != 0) {
    checked.covered.push_back(
        fmt::format("{:.2g} pairs in large pools, but only for a fault that shows under nearly every draw",
                    static_cast<double>(pooled)));
  }
  checked.not_covered.push_back(fmt::format(
      "all other {}. {} and still not be found. Give suspects with --keys", tuples,
      keys == 1 ? "One may have the same value under every draw," : "Two keys may collide under every draw,"));
  checked.not_covered.push_back(fmt::format("{} by less than {:.2g}, even on the few keys that were tried hardest",
                                            is_pairs ? "a rate that exceeds the bound" : "an event whose chance is off",
                                            checked.smallest_bias()));
}

}  // namespace

std::vector<std::string> notes_on(sampler& source, claim claimed) {
  const subject_spec& spec = source.spec();
  std::vector<std::string> notes;
  for (const auto& note : {short_seed_note(spec, claimed), odd_bound_note(spec, claimed)}) {
    if (note) notes.push_back(*note);
  }
  const bool binary_modulus = (spec.modulus & (spec.modulus - 1)) == 0;
  if (!binary_modulus && !is_prime(spec.modulus)) {
    notes.push_back(
        fmt::format("The declared modulus {} is not prime, so the usual proofs for polynomials do not apply.",
                    range_text(spec.modulus)));
  }
  if (spec.modulus != 0 && static_cast<double>(spec.modulus) < spec.value_count() * 7 / 8) {
    notes.push_back(
        fmt::format("The modulus is well below the range, so its slack allows nearly anything. For a real "
                    "test, give --range {}.",
                    spec.modulus));
  }
  if (const auto note = unused_range_note(source)) notes.push_back(*note);
  return notes;
}

std::vector<std::string> notes_on_weak_bits(search& hunt) {
  const std::vector<witness> found = find_weak_bits(hunt);
  std::vector<std::string> notes;
  for (const bool is_low : {true, false}) {
    std::vector<std::string> clauses;
    std::optional<bit_field> named;
    for (const witness& weak : found) {
      if ((weak.happening.bits->first == 0) != is_low) continue;
      clauses.push_back(weak_bits_clause(weak));
      if (!named || weak.happening.bits->width() == 16) named = weak.happening.bits;  // a table's likeliest width
    }
    if (!named) continue;
    const std::string& command = hunt.chosen().command;
    notes.push_back(fmt::format(
        "The {} bits are far worse than the whole value, so a table must not take its slots from them: {}. To refute "
        "them: {} --bits {} --claim universal",
        is_low ? "low" : "top", fmt::join(clauses, "; "), command.empty() ? "kwise check FAMILY" : command,
        with_bits(hunt.spec(), *named).bits->text()));
  }
  return notes;
}

void describe_reach(search& hunt, outcome& checked) {
  if (checked.claimed.kind == claim_kind::min_wise) {
    describe_sets(checked);
  } else {
    describe_tuples(checked);
  }
  std::ranges::move(hunt.reach().covered, std::back_inserter(checked.covered));
  std::ranges::move(hunt.reach().not_covered, std::back_inserter(checked.not_covered));
}

}  // namespace kwise::check::detail
