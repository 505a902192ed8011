// From what a family guarantees to the claim that was made, on the domain that was declared.
#pragma once

#include "baselines/subjects/subject.hpp"
#include "props/check/source_reader.hpp"
#include "props/read/prove/match.hpp"

namespace kwise::read {

inline constexpr double largest_distance = 0x1p-50;

/// A proof, or a note that says why there is none.
check::source_findings proof_of_claim(const family_match& match, const claim& claimed, const subject_spec& spec);

}  // namespace kwise::read
