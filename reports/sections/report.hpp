#pragma once

#include "reports/results/result.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// Everything that can be said from `file`, the answer first. A chapter with no data is left out.
document compose_report(const results_file& file);

}  // namespace kwise
