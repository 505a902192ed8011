// What each node does on nearly all inputs. A proof never uses this: it serves to tell which family code almost is.
#pragma once

#include "props/read/graph/evaluate.hpp"

namespace kwise::read {

enum class habit : std::uint8_t {
  none,
  loses_nothing,  ///< it neither wraps nor masks a bit off
  zero,
  one,  ///< of a condition
};

/// By `node_id`.
using habits = std::vector<habit>;

/// Whether the node behaves so, given the values of all.
bool keeps_habit(const graph& code, node_id id, habit usual, const node_values& values);

/// The habits that hold on 15 of every 16 samples, but not by the widths alone.
habits habits_of(const graph& code, std::span<const input> samples);

}  // namespace kwise::read
