// Exact answers, for subjects with few seeds.
#pragma once

#include <optional>

#include "props/check/sampler.hpp"

namespace kwise::check::detail {

/// Goes through every seed and every set of keys, and returns the likeliest event of the form that the claim bounds:
/// the claim holds unless its evidence refutes it. Nothing if that is too much work, or does not settle the claim.
std::optional<witness> exact_worst_case(sampler& source, claim claimed, double depth);

/// With fewer seeds than lists of values, or than differences, any that does occur is too likely. Nothing unless that
/// refutes the claim.
std::optional<witness> too_few_seeds(sampler& source, claim claimed, double depth);

/// Whether all seeds can be tried on these keys.
bool can_enumerate_seeds(const sampler& source, std::span<const subject_key> keys, double depth);

}  // namespace kwise::check::detail
