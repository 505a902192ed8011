// Verdicts for a person to read.
#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "props/check/binomial.hpp"
#include "props/check/check.hpp"
#include "props/check/residues.hpp"
#include "support/columns.hpp"
#include "support/numbers.hpp"
#include "support/utf8.hpp"

namespace kwise::check {
namespace {

std::string labelled_line(std::string_view label, std::string_view text) {
  return fmt::format("  {:<9} {}\n", label, printable(text));
}

std::string count_text(std::uint64_t count) { return format_number(static_cast<double>(count), 1); }

/// Rounded up, so that it never claims too much.
std::string p_value_text(double log_p_value) {
  const double exponent = log_p_value / std::numbers::ln10;
  return exponent > -3 ? fmt::format("{:.2g}", std::exp(log_p_value))
                       : fmt::format("below 1e{:.0f}", std::floor(exponent) + 1);
}

std::string domain_text(const subject_spec& spec) {
  const std::string integers = "integers below " + detail::range_text(uint128{spec.max_key} + 1);
  const std::string strings = fmt::format("strings of {} to {} bytes", spec.min_bytes, spec.max_bytes);
  return !spec.takes_bytes ? integers : !spec.takes_integers ? strings : integers + ", or " + strings;
}

std::string frequency_text(const evidence& seen) {
  if (!seen.exhaustive) {
    return fmt::format("{} of {} fresh draws: frequency {:.4g}", count_text(seen.hits), count_text(seen.draws),
                       seen.frequency());
  }
  const std::uint64_t common = std::gcd(seen.hits, seen.draws);
  return fmt::format("{} of all {} seeds: probability exactly {}/{} = {:.6g}", count_text(seen.hits),
                     count_text(seen.draws), seen.hits / common, seen.draws / common, seen.frequency());
}

std::string witness_lines(const witness& shown) {
  std::vector<std::string> keys;
  keys.reserve(shown.happening.keys.size());
  for (const subject_key& key : shown.happening.keys)
    keys.push_back(fmt::format("x{} = {}", keys.size() + 1, key_text(key)));
  std::string text = labelled_line("keys", fmt::format("{}", fmt::join(keys, ", "))) +
                     labelled_line("event", in_words(shown.happening)) +
                     labelled_line("formula", formula(shown.happening)) +
                     labelled_line("seen", frequency_text(shown.seen)) +
                     labelled_line("allowed", fmt::format("at most {:.6g}", shown.seen.allowed));
  if (!shown.seen.exhaustive) text += labelled_line("p-value", p_value_text(shown.seen.log_p_value));
  return text;
}

std::string search_lines(const outcome& checked) {
  std::vector<text_row> rows{{"searched", "key tuples", "draws", "could have seen"}};
  for (const coverage& stage : checked.searched) {
    const std::string visible = stage.visible_bias ? fmt::format("a bias of {:.2g}", *stage.visible_bias)
                                : stage.visible_collision_rate
                                    ? fmt::format("a collision rate of {:.3g}", *stage.visible_collision_rate)
                                    : "";
    rows.push_back({stage.detector, count_text(stage.tuples), count_text(stage.draws), visible});
  }
  return fmt::format(
      "\n{}\nThis is no proof. The smallest bias that the run could have seen is {:.2g} above the probability "
      "allowed, on the keys that it tried hardest. Other keys may do worse: try yours with --keys.\n",
      aligned_columns(rows), checked.smallest_bias());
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
  std::string text = fmt::format("{}: {} {} {}\n", to_string(checked.found), printable(checked.spec.name), relation,
                                 to_string(checked.claimed));
  text += labelled_line("claim", claim_as_bound(checked.claimed, checked.spec));
  text += labelled_line("domain", domain_text(checked.spec));
  if (checked.found == verdict::proved) {
    text += "Every seed was tried on every set of keys. The worst case:\n" + witness_lines(*checked.shown);
  } else if (checked.found == verdict::refuted) {
    text += witness_lines(*checked.shown) + labelled_line("found by", checked.shown->detector);
  } else if (checked.searched.empty() && checked.shown) {
    text += witness_lines(*checked.shown) + replay_remark(checked.shown->seen);
  } else {
    text += search_lines(checked);
  }
  for (const std::string& note : checked.notes) text += "Note: " + note + '\n';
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
  if (collisions.shown && collisions.shown->seen.hits != 0) {
    const witness& pair = *collisions.shown;
    text += labelled_line("collides", fmt::format("worst rate found: {:.3g}/m, for {} ({}); 'universal' is {}",
                                                  pair.seen.frequency() * static_cast<double>(collisions.spec.range()),
                                                  fmt::format("{} and {}", key_text(pair.happening.keys[0]),
                                                              key_text(pair.happening.keys[1])),
                                                  frequency_text(pair.seen), to_string(collisions.found)));
  } else if (collisions.found == verdict::proved) {
    text += labelled_line("collides", "worst rate: 0, for every pair under every seed");
  } else {
    text += labelled_line("collides", fmt::format("worst rate found: 0; a rate of {:.2g} could have been seen",
                                                  collisions.smallest_bias()));
  }
  if (found.falls) text += '\n' + describe(*found.falls);
  if (found.survives) text += '\n' + describe(*found.survives);
  return text;
}

}  // namespace kwise::check
