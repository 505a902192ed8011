// An outcome for programs to read, with the worst first. docs/reference/gating-files.md describes each format.
#pragma once

#include <string>

#include "reports/gate/outcome.hpp"
#include "reports/gate/rules.hpp"

namespace kwise {

inline constexpr int gate_format = 1;

std::string to_json(const gate_outcome& outcome, const gate_rules& rules);
std::string to_csv(const gate_outcome& outcome, const gate_rules& rules);
std::string to_junit(const gate_outcome& outcome, const gate_rules& rules);

/// The head's values, for github-action-benchmark's tool "customSmallerIsBetter". Rates are left out.
std::string to_github_benchmark(const gate_outcome& outcome);

}  // namespace kwise
