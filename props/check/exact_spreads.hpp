// Enumeration for the claims that are about more than collisions or lists of values.
#pragma once

#include <optional>

#include "props/check/sampler.hpp"

namespace kwise::check::detail {

/// An event with its exact probability.
struct exact_event {
  event happening;
  double probability = 0;
};

/// The pair and the xor or difference that the most seeds give. Nothing if that takes more than `allowance` nominal
/// nanoseconds.
std::optional<exact_event> likeliest_difference(sampler& source, claim claimed, std::span<const subject_key> keys,
                                                double allowance);

/// Among all sets of the keys, the key whose chance of being least is furthest from its fair share, as a ratio.
std::optional<exact_event> least_fair_minimum(sampler& source, std::span<const subject_key> keys, double allowance);

}  // namespace kwise::check::detail
