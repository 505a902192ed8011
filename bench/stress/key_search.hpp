// Runs the searches, and picks the few key sets that are worth measuring afresh.
#pragma once

#include "bench/stress/stress_target.hpp"

namespace kwise::detail {

/// No run measures more, which bounds its false alarms.
inline constexpr std::size_t most_finalists = 10;

struct finalist {
  label_set labels;  ///< keys, origin and pattern
  key_list keys;
};

/// Records `searched` for each search, with `labels`. There is always a finalist.
std::vector<finalist> search_for_keys(const search_scope& scope, const label_set& labels, recorder& sink);

}  // namespace kwise::detail
