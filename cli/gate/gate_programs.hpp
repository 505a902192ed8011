// `kwise gate BASE HEAD` for two programs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "reports/gate/rules.hpp"

namespace kwise::cli {

class gate_programs {
 public:
  /// The targets point into this object.
  std::vector<flag> flags();

  [[nodiscard]] gate_outcome run(const std::string& base, const std::string& head, const gate_rules& rules,
                                 const common_flags& common, const console& io) const;

 private:
  std::optional<std::string> budget_;
  std::optional<std::string> min_time_;
  std::vector<std::string> arguments_;
  bool never_pins_ = false;
};

}  // namespace kwise::cli
