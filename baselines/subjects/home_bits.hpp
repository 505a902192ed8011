// Which bits of a key's value pick its slot. Our tables take the top ones, so for the low ones the value is rotated.
#pragma once

#include <cstddef>
#include <cstdint>

#include "baselines/subjects/user_family.hpp"

namespace kwise {

enum class home_bits : std::uint8_t { top, low };

/// `function` with the low bits of its values moved to the top, so that in a table of `slots` slots a key's home is its
/// value mod `slots`. Throws `subject_error` unless `slots` is a power of two.
any_function with_low_home(any_function function, std::size_t slots);

/// `family` as a table of `slots` slots must see it, under the same name. For `top` the slots do not matter, and a range
/// that is no power of two is stretched evenly over them.
family_entry with_home(const family_entry& family, home_bits home, std::size_t slots);

/// The same for all that was chosen. For `low`, listed families become own ones, and all names end in "(low bits)".
family_choice with_home(const family_choice& chosen, home_bits home, std::size_t slots);

}  // namespace kwise
