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
  [[nodiscard]] const options& chosen() const { return *options_; }
  [[nodiscard]] bool is_about_independence() const { return claimed_.kind == claim_kind::independent; }
  [[nodiscard]] std::size_t most_keys() const { return is_about_independence() ? claimed_.order : 2; }
  [[nodiscard]] pair_relation relation() const { return {claimed_, spec()}; }

  /// The nominal nanoseconds of a stage that gets `milliseconds` at depth 1.
  [[nodiscard]] double allowance(double milliseconds) const { return milliseconds * 1e6 * depth(); }

  /// Tries an event that looked suspicious in `draws_seen` draws: first in a pilot, which drops chance findings and
  /// sizes the confirmation. True if the claim is now refuted. Under a min-wise claim, a collision is tried as the
  /// unfair chance that it gives a third key.
  bool propose(const event& happening, std::size_t draws_seen, std::string_view detector);

  bool confirm(const event& happening, std::size_t draws, std::string_view detector);

  /// A confirmation that the caller has counted itself on fresh draws, as the likeliest of `events_counted` events that
  /// were all fixed beforehand. They divide one share.
  bool confirm_likeliest(const event& happening, const evidence& seen, std::size_t events_counted,
                         std::string_view detector);

  /// Puts a plainer event in the witness's place, if that is confirmed too.
  void improve_witness(const event& plainer, std::size_t draws_seen);
  void explain_witness(std::string reason) { found_->reason = std::move(reason); }

  /// Stages with the same name and draws add up.
  void record(const coverage& stage);

  /// What the numbers of the stages do not tell.
  struct extent {
    std::vector<std::string> covered;
    std::vector<std::string> not_covered;
    std::size_t largest_set = 0;
  };
  extent& reach() { return reach_; }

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
  extent reach_;
  std::optional<event> likeliest_pair_;
  double likeliest_pair_score_ = 0;
};

}  // namespace kwise::check::detail
