#pragma once

#include <string>

#include "reports/results/result.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// Everything that can be said from `file`: the answer, the story behind it, and the rest folded away. A chapter with
/// no data is left out.
document compose_report(const results_file& file);

/// What a terminal shows of a report: the open sections of its answers, or else its first section.
std::string opening_of(const document& report);

}  // namespace kwise
