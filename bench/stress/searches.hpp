// The searches. Each proposes key sets, and key_search.hpp keeps the costliest.
#pragma once

#include "bench/stress/stress_target.hpp"

namespace kwise::detail {

search_result everyday_patterns(const search_scope& scope);
search_result search_progressions(const search_scope& scope);
search_result search_subspaces(const search_scope& scope);
search_result search_by_selection(const search_scope& scope);
search_result search_colliding_blocks(const search_scope& scope);

/// The pattern of a generator of `--keys`, with strings padded to the shortest length that is allowed.
key_pattern generated_pattern(const search_scope& scope, const std::string& name, std::string words, std::string group);

/// "4096", "2^40" or "19739 * 2^17".
std::string factored(std::uint64_t number);

}  // namespace kwise::detail
