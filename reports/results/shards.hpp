// Splits a plan over several machines. docs/reference/shards.md describes it, and shard_merge.hpp puts the parts
// together again.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "reports/results/recording.hpp"

namespace kwise {

struct shard_choice {
  std::size_t index = 1;  ///< from 1 to `count`
  std::size_t count = 1;
};

/// "2/8". Throws `input_error`.
shard_choice parse_shard(std::string_view text);

struct shard_plan {
  plan steps;
  shard_record record;     ///< with no results yet
  std::size_t pieces = 0;  ///< how many shards the plan has work for
  double share = 0;        ///< of the whole plan's expected time
};

/// The split depends on the steps' weights, groups and roles alone. A group is never divided, and the rest is dealt
/// out longest first, each to the shard that would finish it soonest.
shard_plan take_shard(const plan& steps, shard_choice choice, std::string command);

/// Sixteen hex digits, the same on every machine. Not cryptographic.
std::string digest_of(std::string_view text);

}  // namespace kwise
