// Verdicts for a person to read.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "props/check/binomial.hpp"
#include "props/check/check.hpp"
#include "props/check/key_lines.hpp"
#include "props/check/residues.hpp"
#include "support/columns.hpp"
#include "support/numbers.hpp"
#include "support/utf8.hpp"

namespace kwise::check {
namespace {

std::string labelled_line(std::string_view label, std::string_view text) {
  return fmt::format("  {:<9} {}\n", label, printable(text));
}

/// The label stands before the first only.
std::string labelled_lines(std::string_view label, std::span<const std::string> lines) {
  std::string text;
  for (const std::string& line : lines) text += labelled_line(text.empty() ? label : "", line);
  return text;
}

std::string count_text(std::uint64_t count) { return format_number(static_cast<double>(count), 1); }

/// Rounded up, so that it never claims too much.
std::string p_value_text(double log_p_value) {
  if (std::isinf(log_p_value)) return "0, as the claim rules the event out";
  const double exponent = log_p_value / std::numbers::ln10;
  return exponent > -3 ? fmt::format("{:.2g}", std::exp(log_p_value))
                       : fmt::format("below 1e{:.0f}", std::floor(exponent) + 1);
}

std::string domain_text(const subject_spec& spec) {
  const std::string integers = "integers below " + detail::range_text(uint128{spec.max_key} + 1);
  const std::string strings = spec.min_bytes == spec.max_bytes
                                  ? fmt::format("strings of {} bytes", spec.max_bytes)
                                  : fmt::format("strings of {} to {} bytes", spec.min_bytes, spec.max_bytes);
  return !spec.takes_bytes ? integers : !spec.takes_integers ? strings : integers + ", or " + strings;
}

std::string frequency_text(const evidence& seen) {
  if (!seen.exhaustive) {
    return fmt::format("{} of {} fresh draws: frequency {:.4g}", count_text(seen.hits), count_text(seen.draws),
                       seen.frequency());
  }
  const std::uint64_t common = std::gcd(seen.hits, seen.draws * seen.shares);
  const std::string hits = seen.hits % seen.shares == 0
                               ? count_text(seen.hits / seen.shares)
                               : format_number(static_cast<double>(seen.hits) / static_cast<double>(seen.shares), 6);
  return fmt::format("{} of all {} seeds: probability exactly {}/{} = {:.6g}", hits, count_text(seen.draws),
                     seen.hits / common, seen.draws * seen.shares / common, seen.frequency());
}

std::string witness_lines(const witness& shown, const subject_spec& spec) {
  const event& happening = shown.happening;
  std::string text = labelled_lines("keys", detail::key_lines(happening.keys));
  if (const std::string where = detail::where_keys_differ(happening.keys); !where.empty())
    text += labelled_line("differ", where);
  text += labelled_line("event", in_words(happening, spec)) + labelled_line("formula", formula(happening, spec)) +
          labelled_line("seen", frequency_text(shown.seen));
  if (happening.kind == event_kind::least) {
    const double least = happening.test.negated ? 1 - shown.seen.frequency() : shown.seen.frequency();
    text +=
        labelled_line("share", fmt::format("x1 is least {:.3g} times as often as its fair 1 in {}",
                                           least * static_cast<double>(happening.keys.size()), happening.keys.size()));
  }
  text += labelled_line("allowed", fmt::format("at most {:.6g}", shown.seen.allowed));
  if (!shown.seen.exhaustive) text += labelled_line("p-value", p_value_text(shown.seen.log_p_value));
  return shown.reason.empty() ? text : text + labelled_line("why", shown.reason);
}

std::string listed(std::string_view heading, std::span<const std::string> items) {
  std::string text = fmt::format("{}\n", heading);
  for (const std::string& item : items) text += fmt::format("  - {}\n", item);
  return text;
}

std::string search_lines(const outcome& checked) {
  const bool is_about_minima = checked.claimed.kind == claim_kind::min_wise;
  std::vector<text_row> rows{{"stage", "key tuples", "draws", "would show on those tuples"}};
  for (const coverage& stage : checked.searched) {
    std::string visible;
    if (stage.visible_unfairness) {
      visible = fmt::format("{:.4g} times a key's share", *stage.visible_unfairness);
    } else if (stage.visible_bias) {
      visible = fmt::format("a bias of {:.2g}", *stage.visible_bias);
    } else if (stage.visible_collision_rate && !is_about_minima) {
      visible = fmt::format("a rate of {:.3g}", *stage.visible_collision_rate);
    }
    rows.push_back({stage.detector, count_text(stage.tuples), count_text(stage.draws), visible});
  }
  return fmt::format("\n{}{}\n{}", listed("This is no proof. The search covered:", checked.covered),
                     listed("It did not cover:", checked.not_covered), aligned_columns(rows));
}

std::string defect_lines(const source_defect& defect, std::string_view name) {
  return fmt::format("defect: {} is almost {}, but not on this input\n", printable(name), printable(defect.family)) +
         labelled_line("seed", defect.seed.empty() ? "all zeros"
                                                   : fmt::format("{:#x}, then zeros", fmt::join(defect.seed, ", "))) +
         labelled_line("key", key_text(defect.key)) +
         labelled_line("value", fmt::format("{:#x}, from the compiled function", defect.value)) +
         labelled_line("should be", fmt::format("{:#x}", defect.right_value)) +
         (defect.location.empty() ? "" : labelled_line("source", defect.location)) + '\n';
}

std::string proof_lines(const source_proof& proof) {
  const std::string distance = proof.distance == 0
                                   ? "0: exact"
                                   : fmt::format("at most 2^{:.1f}", std::ceil(10 * std::log2(proof.distance)) / 10);
  return labelled_line("family", proof.family) + labelled_line("method", proof.method) +
         labelled_line("distance", distance) +
         "On any keys of the claim, the values are within that total variation distance of a family that meets it. "
         "This is a proof about the source as Clang reads it.\n";
}

/// Empty if the values are just what the function returns.
std::string values_text(const subject_spec& spec) {
  if (spec.signs) return "1 and -1";
  if (!spec.bits) return "";
  return fmt::format("bits {} to {} of each, where 0 is the lowest", spec.bits->first, spec.bits->end - 1);
}

std::string collision_summary(const outcome& collisions) {
  if (collisions.proof) return "'universal' is proved from the source";
  if (collisions.shown && collisions.shown->seen.hits != 0) {
    const witness& pair = *collisions.shown;
    const std::vector<std::string> keys = detail::key_texts(pair.happening.keys);
    const bool are_short = keys[0].size() + keys[1].size() <= 160;
    return fmt::format("worst rate found: {:.3g}/m, for {} ({}); 'universal' is {}",
                       pair.seen.frequency() * collisions.spec.value_count(),
                       are_short ? keys[0] + " and " + keys[1] : "two long keys, which --claim universal shows",
                       frequency_text(pair.seen), to_string(collisions.found));
  }
  if (collisions.found == verdict::proved) return "worst rate: 0, for every pair under every seed";
  return "worst rate found: 0, on the pairs that were tried; other pairs may always collide";
}

std::string replay_remark(const evidence& seen) {
  if (seen.exhaustive) return "\nThis one event is within its bound; kwise check searches for others.\n";
  const auto draws = static_cast<double>(seen.draws);
  return fmt::format(
      "\nOnly this event was tried, and a frequency of {:.3g} would have shown; kwise check searches for others.\n",
      detail::frequency_with_surprise(21, draws, seen.allowed));
}

}  // namespace

std::string describe(const outcome& checked) {
  const char* const relation = checked.found == verdict::proved    ? "is"
                               : checked.found == verdict::refuted ? "is not"
                                                                   : "may or may not be";
  const subject_spec& spec = checked.spec;
  std::string text = checked.defect ? defect_lines(*checked.defect, spec.name) : "";
  text += fmt::format("{}: {} {} {}\n", to_string(checked.found), printable(spec.name), relation,
                      to_string(checked.claimed));
  text += labelled_line("claim", claim_as_bound(checked.claimed, spec));
  text += labelled_line("domain", domain_text(spec));
  if (const std::string values = values_text(spec); !values.empty()) text += labelled_line("values", values);
  if (spec.has_setup) text += labelled_line("set-up", "once for each seed, and the hash receives its state");
  if (checked.largest_set != 0)
    text += labelled_line("sets", "the largest s tried is " + count_text(checked.largest_set));
  if (checked.proof) {
    text += proof_lines(*checked.proof);
  } else if (checked.found == verdict::proved) {
    text += "Every seed was tried on every set of keys. The worst case:\n" + witness_lines(*checked.shown, spec);
  } else if (checked.found == verdict::refuted) {
    text += witness_lines(*checked.shown, spec) + labelled_line("found by", checked.shown->detector);
  } else if (!checked.searched.empty()) {
    text += search_lines(checked);
  } else if (checked.shown) {
    text += witness_lines(*checked.shown, spec) + replay_remark(checked.shown->seen);
  }
  for (const std::string& note : checked.notes) text += "Note: " + printable(note) + '\n';
  return text;
}

std::string describe(const profile& found) {
  const outcome& collisions = found.collisions;
  std::string text = fmt::format("profile of {}\n", printable(collisions.spec.name));
  text += labelled_line("survives", found.survives ? fmt::format("{} ({})", to_string(found.survives->claimed),
                                                                 to_string(found.survives->found))
                                                   : "no independence at all");
  text += labelled_line(
      "falls at", found.falls ? to_string(found.falls->claimed) : fmt::format("no k up to {}", largest_independence));
  text += labelled_line("collides", collision_summary(collisions));
  const auto has_note = [](const std::optional<outcome>& checked, const std::string& note) {
    return checked && std::ranges::count(checked->notes, note) != 0;
  };
  for (const std::string& note : collisions.notes) {
    if (!has_note(found.falls, note) && !has_note(found.survives, note)) text += "Note: " + printable(note) + '\n';
  }
  if (found.falls) text += '\n' + describe(*found.falls);
  if (found.survives) text += '\n' + describe(*found.survives);
  return text;
}

}  // namespace kwise::check
