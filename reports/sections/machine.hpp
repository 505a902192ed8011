#pragma once

#include "reports/views/document.hpp"

namespace kwise {

/// The machine, the build and the settings of a run.
section machine_section(const run_context& context);

}  // namespace kwise
