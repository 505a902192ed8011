// The report's sections on counted linear probing. Each function returns none where it finds no results.
#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// What k = 2..5 guarantee for a search and for a build, with the measured growth in each cell.
std::vector<section> theory_table_sections(const selection& results);

/// Probes against n: under each family that is built to be bad, then under everyday families on consecutive keys.
std::vector<section> probe_growth_sections(const selection& results);

/// The median, upper quantiles and worst of each family's draws.
std::vector<section> draw_distribution_sections(const selection& results);

/// Heat tables of family by key set: the mean, and the 99th percentile.
std::vector<section> probe_heat_sections(const selection& results);

/// The search for key sets that are bad for poly3 and poly4, and poly5's distance from Knuth on every key set.
std::vector<section> bad_key_sections(const selection& results);

/// Hits and misses against load, on Knuth's curves.
std::vector<section> knuth_curve_sections(const selection& results);

}  // namespace kwise
