// From what a user gave to the size of a linear-probing table, and to the number of draws.
#pragma once

#include <cstddef>
#include <optional>

#include "bench/keys/key_set.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

struct table_shape {
  std::size_t slots = 0;
  std::size_t keys = 0;
  double load = 0;  ///< as it was asked for; `keys` is rounded down
};

/// A generator fills 2^16 slots to load 1/2, unless told otherwise. A file without a load goes in whole. Throws
/// `input_error` if there is no such table.
table_shape choose_shape(const key_source& keys, std::optional<std::size_t> slots, std::optional<double> load);

/// Throws `input_error` unless `slots` is a power of two from `least` to 2^31, and the counts fit in memory beside
/// the keys.
void require_slots(std::size_t slots, std::size_t least, double key_bytes_per_slot = 0);

/// `asked`, or as many draws of `work` slots each as take about a second at the default effort. Throws `input_error`
/// for 0 and for too many.
std::size_t choose_draws(std::optional<std::size_t> asked, std::size_t work, const run_settings& settings);

/// A program answers so slowly that a report gives it this many draws where a family gets `usual`.
constexpr std::size_t draws_for_a_program(std::size_t usual) { return usual < 128 ? 2 : usual / 64; }

}  // namespace kwise
