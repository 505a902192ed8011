// Which bits of a hash value are a key's home slot.
#pragma once

#include <cstdint>

namespace kwise {

enum class home_end : std::uint8_t { top, low };

struct home_rule {
  home_end end = home_end::top;
  unsigned skipped_bits = 0;  ///< below a low home: Abseil of 2022 keeps the lowest 7 for a tag

  friend bool operator==(const home_rule&, const home_rule&) = default;
};

}  // namespace kwise
