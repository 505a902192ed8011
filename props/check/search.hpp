// What the detectors share: the subject, the budget, and the one gate through which a suspicion becomes a witness.
//
// Detectors may be as greedy as they like, since nothing that they saw counts as evidence. Only `confirm` refutes. It
// counts one event in a fixed number of fresh draws, and the i-th call may err with 1 / (i (i + 1)) of the
// false-alarm rate. These shares sum to less than 1.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "props/check/sampler.hpp"

namespace kwise::check::detail {

class search {
 public:
  search(sampler& source, claim claimed, const options& chosen)
      : source_(&source), claimed_(claimed), options_(&chosen) {}

  [[nodiscard]] sampler& source() const { return *source_; }
  [[nodiscard]] const subject_spec& spec() const { return source_->spec(); }
  [[nodiscard]] claim claimed() const { return claimed_; }
  [[nodiscard]] double depth() const { return options_->depth; }
  [[nodiscard]] bool is_about_collisions() const { return claimed_.kind == claim_kind::universal; }
  [[nodiscard]] std::size_t most_keys() const { return is_about_collisions() ? 2 : claimed_.order; }

  /// The nominal nanoseconds of a stage that gets `milliseconds` at depth 1.
  [[nodiscard]] double allowance(double milliseconds) const { return milliseconds * 1e6 * depth(); }

  /// Tries an event that looked suspicious in `draws_seen` draws: first in a pilot, which drops chance findings and
  /// sizes the confirmation. True if the claim is now refuted.
  bool propose(const event& happening, std::size_t draws_seen, std::string_view detector);

  bool confirm(const event& happening, std::size_t draws, std::string_view detector);

  /// Stages with the same name and draws add up.
  void record(const coverage& stage);

  /// Keeps the pair that has been seen to collide most convincingly.
  void note_pair(const event& collision, double score);

  [[nodiscard]] const std::optional<witness>& found() const { return found_; }
  [[nodiscard]] const std::vector<coverage>& searched() const { return searched_; }
  [[nodiscard]] const std::optional<event>& likeliest_pair() const { return likeliest_pair_; }

 private:
  [[nodiscard]] double next_share() const;

  sampler* source_;
  claim claimed_;
  const options* options_;
  unsigned confirmations_ = 0;
  std::optional<witness> found_;
  std::vector<coverage> searched_;
  std::optional<event> likeliest_pair_;
  double likeliest_pair_score_ = 0;
};

}  // namespace kwise::check::detail
