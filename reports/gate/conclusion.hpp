// Whether a gate passes, and on what evidence.
#pragma once

#include <cstdint>
#include <string>

#include "reports/gate/outcome.hpp"
#include "reports/gate/rules.hpp"

namespace kwise {

enum class gate_status : std::uint8_t {
  passes,
  passes_in_part,  ///< nothing fails, but something could not have
  fails,
  blind,  ///< nothing could have failed
  interrupted,
};

gate_status status_of(const gate_outcome& outcome, const gate_rules& rules);

/// True in part too.
bool passes(const gate_outcome& outcome, const gate_rules& rules);

struct gate_coverage {
  std::size_t judged = 0;  ///< that could have failed, had they been worse
  std::size_t compared = 0;

  [[nodiscard]] bool is_partial() const { return judged < compared; }
};

/// Of what both sides have.
gate_coverage coverage_of(const gate_outcome& outcome);

/// "The gate passes: 40 unchanged. No benchmark is more than 3.1% slower, at 99%."
std::string conclusion(const gate_outcome& outcome, const gate_rules& rules);

}  // namespace kwise
