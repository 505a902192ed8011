// A subject whose values are some of the bits of another's.
#pragma once

#include <memory>

#include "baselines/subjects/subject.hpp"

namespace kwise {

/// `box` itself if there are no `bits`. Throws `subject_error` if its values do not have those bits.
std::shared_ptr<const subject> with_bits(std::shared_ptr<const subject> box, std::optional<bit_field> bits);

/// The spec of that subject.
subject_spec with_bits(subject_spec spec, bit_field bits);

namespace detail {
/// Any bits of independent values are independent. A bound on the collisions of whole values says nothing of a part.
constexpr claim claim_of_a_part(claim whole) {
  return whole.kind == claim_kind::independent || whole.kind == claim_kind::pseudorandom ? whole : claim{};
}
}  // namespace detail

}  // namespace kwise
