// A plain hash function as a family that claims nothing.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <kwise/family.hpp>
#include <limits>
#include <string_view>
#include <tuple>
#include <type_traits>

namespace kwise {

/// `Hash` takes an integer or a string, and then one seed word for each of `SeedMasks`, which say what bits of that
/// word are random. Its return type gives the width. One on strings gets an integer as eight little-endian bytes.
template <auto Hash, std::uint64_t... SeedMasks>
class alignas(std::uint64_t) everyday_family {
  static constexpr bool takes_bytes = std::invocable<decltype(Hash), std::string_view, decltype(SeedMasks)...>;
  using key_type = std::conditional_t<takes_bytes, std::string_view, std::uint64_t>;
  using value_type = std::invoke_result_t<decltype(Hash), key_type, decltype(SeedMasks)...>;

 public:
  template <word_source Source>
  static everyday_family draw([[maybe_unused]] Source& source) {
    everyday_family function;
    function.seed_ = {(source() & SeedMasks)...};
    return function;
  }

  static constexpr family_spec spec() { return {.max_value = std::numeric_limits<value_type>::max()}; }

  std::uint64_t operator()(std::uint64_t key) const {
    if constexpr (takes_bytes) {
      return value_of({reinterpret_cast<const char*>(&key), sizeof key});
    } else {
      return value_of(key);
    }
  }

  std::uint64_t operator()(std::string_view bytes) const
    requires takes_bytes
  {
    return value_of(bytes);
  }

 private:
  [[nodiscard]] std::uint64_t value_of(key_type key) const {
    return std::apply([key](auto... words) { return Hash(key, words...); }, seed_);
  }

  std::array<std::uint64_t, sizeof...(SeedMasks)> seed_{};
};

}  // namespace kwise
