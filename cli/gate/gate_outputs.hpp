// The flags that say where a gate's outcome is written.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "reports/gate/outcome.hpp"
#include "reports/gate/rules.hpp"

namespace kwise::cli {

class gate_outputs {
 public:
  std::vector<flag> flags();

  /// Throws `input_error` unless every output can be written, and none would replace another or one of `inputs`.
  void check(std::span<const std::string> inputs, const common_flags& common) const;

  /// The table goes to standard output, or to standard error if another output has taken that.
  void write(const gate_outcome& outcome, const gate_rules& rules, const common_flags& common, const console& io) const;

 private:
  std::array<std::optional<std::string>, 4> paths_;
};

}  // namespace kwise::cli
