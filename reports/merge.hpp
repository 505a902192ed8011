#pragma once

#include <span>
#include <string>

#include "reports/result.hpp"

namespace kwise {

struct named_results {
  std::string name;
  results_file file;
};

/// The results of several runs as those of one. Throws `input_error` if that would mislead: if their times come from
/// different machines or builds, or if two give different values for the same measurement.
results_file merge_results(std::span<const named_results> parts);

}  // namespace kwise
