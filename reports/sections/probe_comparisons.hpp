// What the sections on probe counts share.
#pragma once

#include <optional>
#include <string>

#include "reports/results/selection.hpp"
#include "reports/sections/evidence.hpp"

namespace kwise::detail {

/// `results` must not be empty.
const result& costliest_of(const selection& results);

/// "2^12 slots, load 0.5"
std::string table_setting(const result& count);

/// How a mean changes with the table's size, from 2^12 slots on where there are enough sizes.
struct probe_growth {
  const result* from;
  const result* to;
  /// The factor from one to the other, beyond a random function's. It allows for the cells of the theory's table.
  evidence rise;

  [[nodiscard]] bool grows() const { return rise.is_above(); }
  [[nodiscard]] bool stays_level() const { return rise.is_below(1 + evidence::margin); }

  /// "grows as n^0.48, from 14.7 at 2^12 slots to 108 at 2^18"
  [[nodiscard]] std::string text() const;
};

/// Nothing unless `sweep` has two sizes.
std::optional<probe_growth> growth_of(const selection& sweep);

}  // namespace kwise::detail
