// Proves or refutes a claim about a hash family. docs/internals/checker-method.md says how, and why a refutation can be
// trusted.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "baselines/subjects/subject.hpp"
#include "props/check/event.hpp"
#include "reports/results/recording.hpp"

namespace kwise::check {

inline constexpr unsigned largest_independence = 8;

/// "5-independent", "universal" or "2-universal". Throws `input_error`.
claim parse_claim(std::string_view text);

/// The claim as a bound: "any two distinct keys collide with probability ≤ 2/m, where m = 2^32".
std::string claim_as_bound(claim claimed, const subject_spec& spec);

struct options {
  std::uint64_t seed = 1;
  double depth = 1;  ///< scales the work of the search
  double false_alarm_rate = 1e-9;
  unsigned threads = 0;  ///< 0 for one on each core. The result does not depend on it.
  std::vector<subject_key> suspects;
};

options options_for(const run_settings& settings);

/// How often an event occurred.
struct evidence {
  std::uint64_t draws = 0;
  std::uint64_t hits = 0;
  double allowed = 0;       ///< the frequency that the claim allows
  double log_p_value = 0;   ///< natural
  bool exhaustive = false;  ///< the draws were all the seeds, so that the frequency is the probability

  [[nodiscard]] double frequency() const { return static_cast<double>(hits) / static_cast<double>(draws); }
  [[nodiscard]] bool refutes(double false_alarm_rate) const;

  friend bool operator==(const evidence&, const evidence&) = default;
};

struct witness {
  event happening;
  evidence seen;
  std::string detector;

  friend bool operator==(const witness&, const witness&) = default;
};

/// One stage of a search.
struct coverage {
  std::string detector;
  std::uint64_t tuples = 0;  ///< of keys
  std::uint64_t draws = 0;
  std::optional<double> visible_bias;            ///< of an event that should have probability 1/2
  std::optional<double> visible_collision_rate;  ///< of one pair

  friend bool operator==(const coverage&, const coverage&) = default;
};

enum class verdict : std::uint8_t { proved, not_refuted, refuted };

std::string_view to_string(verdict found);

struct outcome {
  subject_spec spec;
  claim claimed;
  verdict found = verdict::not_refuted;
  /// Refuted: the witness. Proved: the worst case. Not refuted: for a universal claim, the likeliest pair to collide.
  std::optional<witness> shown;
  std::vector<coverage> searched;
  std::vector<std::string> notes;
  double false_alarm_rate = 0;

  /// The least excess over the allowed probability that any stage could have seen.
  [[nodiscard]] double smallest_bias() const;
};

/// Throws `input_error` for a claim or suspects that do not fit, and `subject_error` if the subject misbehaves.
outcome run(const subject& box, claim claimed, const options& chosen = {});

struct profile {
  std::optional<outcome> survives;  ///< the largest independence that is not refuted
  std::optional<outcome> falls;     ///< one more than that
  outcome collisions;               ///< the claim "universal"
};

/// All the checks of a profile share the one false-alarm rate.
profile run_profile(const subject& box, const options& chosen = {});

/// Counts the witness's event again, on draws that no check with any seed has used.
outcome replay(const subject& box, claim claimed, const witness& earlier, const options& chosen = {});

/// For a person to read.
std::string describe(const outcome& checked);
std::string describe(const profile& found);

}  // namespace kwise::check
