// The gate's first layer: exact counts, measured again and compared with those in a baseline.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "cli/command.hpp"
#include "cli/gate/gate_measurement.hpp"
#include "reports/gate/outcome.hpp"
#include "reports/gate/rules.hpp"

namespace kwise::cli {

class gate_counts {
 public:
  using step_maker = std::function<plan(std::uint64_t seed)>;

  gate_counts() = default;
  explicit gate_counts(step_maker steps) : steps_(std::move(steps)) {}

  /// The targets point into this object.
  std::vector<flag> flags() {
    return {{"--update", "", "Record the counts in the baseline, after a deliberate change", &updates_}};
  }

  /// If so, the outcome of `run` lists what was recorded, and is no failure.
  [[nodiscard]] bool updates() const { return updates_; }

  /// Throws `input_error` before measuring if `baseline` is not a file of counts. Throws `interrupted` after Ctrl-C,
  /// and has then written nothing.
  [[nodiscard]] gate_outcome run(const std::string& baseline, const gate_rules& rules, const common_flags& common,
                                 const console& io) const;

 private:
  step_maker steps_ = gate_count_steps;
  bool updates_ = false;
};

}  // namespace kwise::cli
