// Proves or refutes a claim about a hash family. docs/internals/checker-method.md says how, and why a refutation can be
// trusted.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "baselines/subjects/subject.hpp"
#include "props/check/claims.hpp"
#include "props/check/event.hpp"
#include "props/check/source_reader.hpp"
#include "reports/results/recording.hpp"

namespace kwise::check {

class progress;

struct options {
  std::uint64_t seed = 1;
  double depth = 1;  ///< scales the work of the search
  double false_alarm_rate = 1e-9;
  unsigned threads = 0;  ///< 0 for one on each core. The result does not depend on it.
  std::vector<subject_key> suspects;
  std::shared_ptr<source_reader> reader;  ///< if not null, the check also looks inside the subject
  bool stored_pairs = true;               ///< whether to try the published suspects
  progress* meter = nullptr;              ///< if not null, it is kept up to date
  std::string command;                    ///< "kwise check hash.c --out-bits 32", for notes that suggest another check
};

options options_for(const run_settings& settings);

/// How often an event occurred.
struct evidence {
  std::uint64_t draws = 0;
  std::uint64_t hits = 0;
  double allowed = 0;        ///< the frequency that the claim allows
  double log_p_value = 0;    ///< natural
  bool exhaustive = false;   ///< the draws were all the seeds, so that the frequency is the probability
  std::uint64_t shares = 1;  ///< `hits` counts in these fractions of a draw, as an exact count shares out ties

  [[nodiscard]] double frequency() const { return static_cast<double>(hits) / static_cast<double>(draws * shares); }
  [[nodiscard]] bool refutes(double false_alarm_rate) const;

  friend bool operator==(const evidence&, const evidence&) = default;
};

struct witness {
  event happening;
  evidence seen;
  std::string detector;
  std::string reason;  ///< why the keys collide, if that is known

  friend bool operator==(const witness&, const witness&) = default;
};

/// One stage of a search.
struct coverage {
  std::string detector;
  std::uint64_t tuples = 0;  ///< of keys
  std::uint64_t draws = 0;
  std::optional<double> visible_bias;            ///< of an event that should have probability 1/2
  std::optional<double> visible_collision_rate;  ///< of one pair
  std::optional<double> visible_unfairness;      ///< how often a key of the largest set is least, over its fair share

  friend bool operator==(const coverage&, const coverage&) = default;
};

enum class verdict : std::uint8_t { proved, not_refuted, refuted };

std::string_view to_string(verdict found);

struct outcome {
  subject_spec spec;
  claim claimed;
  verdict found = verdict::not_refuted;
  /// Refuted: the witness. Proved by enumeration: the worst case. Not refuted: for a claim about pairs, the likeliest
  /// pair to collide.
  std::optional<witness> shown;
  std::vector<coverage> searched;
  std::vector<std::string> notes;
  double false_alarm_rate = 0;
  /// For a search that found nothing: where it looked and where it did not, in words.
  std::vector<std::string> covered;
  std::vector<std::string> not_covered;
  std::size_t largest_set = 0;  ///< of the keys on which a min-wise claim was tried
  std::optional<source_proof> proof;
  std::optional<source_defect> defect;

  /// The least excess over the allowed probability that any stage could have seen, on the few keys that it tried
  /// hardest.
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
