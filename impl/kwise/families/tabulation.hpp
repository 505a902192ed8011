// Simple tabulation: h(x) = T0[x0] ^ T1[x1] ^ ..., for the characters xi of x and tables of uniform values.
//
// 3-independent: among three keys, one reads a cell that the others do not. Never 4-independent with two or more
// characters: the values of (a,c), (a,d), (b,c) and (b,d) xor to 0.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/family.hpp>
#include <memory>
#include <utility>

namespace kwise {

/// Which cells a key reads. `for_each_cell(key, visit)` calls `visit` with numbers below `cell_count`.
template <class Scheme>
concept tabulation_scheme = requires(std::uint64_t key, void (*visit)(std::size_t)) {
  { Scheme::key_bits } -> std::convertible_to<unsigned>;
  { Scheme::independence } -> std::convertible_to<unsigned>;
  { Scheme::cell_count } -> std::convertible_to<std::size_t>;
  Scheme::for_each_cell(key, visit);
};

/// The xor of the cells that `Scheme` picks. Copies share the cells, which never change.
template <tabulation_scheme Scheme, unsigned OutputBits = 64>
class basic_tabulation {
 public:
  using scheme = Scheme;

  // There is no move, so that no object is ever left without cells.
  KWISE_PER_CPU basic_tabulation(const basic_tabulation&) = default;
  KWISE_PER_CPU basic_tabulation& operator=(const basic_tabulation&) = default;
  KWISE_PER_CPU ~basic_tabulation() = default;

  template <word_source Source>
  KWISE_PER_CPU static basic_tabulation draw(Source& source) {
    auto tables = std::make_shared<aligned_cells>();
    for (std::uint64_t& cell : tables->cells) cell = draw_bits(source, OutputBits);
    return basic_tabulation(std::move(tables));
  }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = claim::independent(Scheme::independence),
            .max_key = detail::low_mask(Scheme::key_bits),
            .max_value = detail::low_mask(OutputBits)};
  }

  KWISE_PER_CPU std::uint64_t operator()(std::uint64_t key) const {
    detail::require_in_domain(key, spec().max_key);
    std::uint64_t value = 0;
    Scheme::for_each_cell(key, [&](std::size_t cell) { value ^= tables_->cells[cell]; });
    return value;
  }

  /// Calls `touch(address, bytes)` for the memory that hashing `key` reads, so that cache lines can be counted.
  template <class Touch>
  KWISE_PER_CPU void for_each_read(std::uint64_t key, Touch&& touch) const {
    Scheme::for_each_cell(key, [&](std::size_t cell) { touch(&tables_->cells[cell], sizeof(std::uint64_t)); });
    if constexpr (requires { Scheme::for_each_read(key, touch); }) Scheme::for_each_read(key, touch);
  }

 private:
  struct alignas(detail::cache_line_bytes) aligned_cells {
    std::array<std::uint64_t, Scheme::cell_count> cells;
  };

  KWISE_PER_CPU explicit basic_tabulation(std::shared_ptr<const aligned_cells> tables) : tables_(std::move(tables)) {}

  std::shared_ptr<const aligned_cells> tables_;
};

template <unsigned CharacterBits, unsigned Characters>
struct simple_tabulation_scheme {
  static constexpr unsigned key_bits = CharacterBits * Characters;
  static constexpr unsigned independence = 3;
  static constexpr std::size_t cell_count = std::size_t{Characters} << CharacterBits;
  static_assert(key_bits <= 64);

  template <class Visit>
  KWISE_PER_CPU static constexpr void for_each_cell(std::uint64_t key, Visit&& visit) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Characters; ++i) {
      visit((i << CharacterBits) + (key >> (i * CharacterBits) & detail::low_mask(CharacterBits)));
    }
  }
};

/// Eight tables of 256 words: 16 KiB.
using simple_tabulation = basic_tabulation<simple_tabulation_scheme<8, 8>>;

}  // namespace kwise
