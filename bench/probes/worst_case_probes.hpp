// Linear probing under a family that is built to be bad.
#pragma once

#include <cstddef>
#include <optional>

#include "baselines/catalog/worst_case_catalog.hpp"
#include "bench/probes/probe_request.hpp"

namespace kwise {

struct worst_case_request {
  const worst_case_entry* family = nullptr;
  std::optional<std::size_t> slots;  ///< nothing for a sweep from 2^8 up
  std::optional<std::size_t> draws;
  run_settings settings;
  mean_estimator estimator = mean_estimator::best_known;
};

/// The sizes of a sweep. They are powers of 4, as worst2's constant differs between odd and even exponents.
std::vector<std::size_t> sweep_slots(const run_settings& settings);

/// A step for each size, which records `query_probes` beside the ordinary means as experiment "worst_case". Throws
/// `input_error` for a size or a number of draws that cannot be run.
plan worst_case_steps(const worst_case_request& request);

}  // namespace kwise
