// What a reader should know beside a verdict.
#pragma once

#include <string>
#include <vector>

#include "props/check/search.hpp"

namespace kwise::check::detail {

/// On the claim and on what was declared: a short seed, a composite modulus, a range that is not used.
std::vector<std::string> notes_on(sampler& source, claim claimed);

/// On low or top bits that are far worse than the whole value, with the command that refutes them.
std::vector<std::string> notes_on_weak_bits(search& hunt);

/// Fills in where a search that found nothing has looked, and where it has not.
void describe_reach(search& hunt, outcome& checked);

}  // namespace kwise::check::detail
