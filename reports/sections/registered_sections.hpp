// The tables that a user has registered, beside the peers.
#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

std::vector<section> registered_table_sections(const selection& all);

}  // namespace kwise
