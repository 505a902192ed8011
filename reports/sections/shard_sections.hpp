// Keeps apart, in a report, the machines that a merged file's times come from.
#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

using section_maker = std::vector<section> (*)(const selection&);

/// `make` is shown all the counts, but never more than one machine's times, so no section can mix two machines. A
/// section that rests on times has its machine in its title.
std::vector<section> sections_by_machine(const results_file& file, section_maker make);

/// A description of each machine, with the build.
std::vector<section> machine_sections(const run_context& context);

}  // namespace kwise
