// Tails of the binomial distribution, in natural logarithms because they fall far below the smallest double.
#pragma once

#include <cstdint>

namespace kwise::check::detail {

/// ln Pr[X >= hits], for X the successes in `draws` trials of probability `p`.
double log_binomial_tail(std::uint64_t hits, std::uint64_t draws, double p);

/// draws times the relative entropy of hits / draws from `p`, or 0 unless there are more hits than expected. By
/// Chernoff's bound the tail is at most exp(-surprise), even if `p` is only the mean of the trials' probabilities.
double surprise(double hits, double draws, double p);

/// The least frequency that, seen in `draws` trials, has the given surprise; 1 if none has.
double frequency_with_surprise(double wanted, double draws, double p);

}  // namespace kwise::check::detail
