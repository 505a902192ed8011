// h(x) = x mod m. A fixed function, so it guarantees nothing: all multiples of m collide.
#pragma once

#include <cstdint>
#include <kwise/family.hpp>
#include <stdexcept>

namespace kwise {

class division_method {
 public:
  explicit constexpr division_method(std::uint64_t slots) : slots_(slots) {
    if (slots == 0) detail::fail<std::invalid_argument>("the division method needs at least one slot");
  }

  [[nodiscard]] constexpr family_spec spec() const { return {.max_value = slots_ - 1}; }

  constexpr std::uint64_t operator()(std::uint64_t key) const { return key % slots_; }

  friend bool operator==(const division_method&, const division_method&) = default;

 private:
  std::uint64_t slots_;
};

}  // namespace kwise
