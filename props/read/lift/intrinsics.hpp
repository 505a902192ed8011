// LLVM's compound operations, in terms of the graph's few.
#pragma once

#include "props/read/graph/builder.hpp"

namespace kwise::read {

/// A vector is one word, with its first lane lowest.
node_id from_lanes(builder& build, std::span<const node_id> lanes);
std::vector<node_id> to_lanes(builder& build, node_id vector, unsigned lane_bits);

/// `shift` by an amount that may depend on the data, and is taken mod the power of two that holds the width.
node_id shifted(builder& build, node_id (builder::*shift)(node_id, unsigned), node_id value, node_id amount);

node_id signed_division(builder& build, op kind, node_id a, node_id b);

/// Its one or two results, or none if `name` is not known.
std::vector<node_id> call_intrinsic(builder& build, std::string_view name, std::span<const node_id> arguments);

}  // namespace kwise::read
