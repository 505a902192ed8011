// Two of our results files, compared.
#pragma once

#include <string>

#include "reports/gate/outcome.hpp"
#include "reports/gate/rules.hpp"
#include "reports/results/merge.hpp"

namespace kwise {

/// What the gate calls a result, and what a pattern is searched in: "probes/hit_probes family=poly5 slots=1024".
std::string result_name(const result& record);

/// Counts are compared exactly if the seeds and efforts agree, and timings as unpaired evidence. The outcome's evidence
/// is `files`. Throws `input_error` if that leaves nothing to compare.
gate_outcome compare_results(const named_results& base, const named_results& head, const gate_rules& rules);

}  // namespace kwise
