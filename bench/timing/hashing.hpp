// Times families alone, beside `absl::Hash`.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "baselines/subjects/user_family.hpp"
#include "bench/keys/key_set.hpp"
#include "bench/timing/operation.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// One drawn function, inlined into the hashing loops. A call hashes all the keys, and returns the sum of their values.
struct timed_hasher {
  std::function<std::uint64_t(operation, std::span<const std::uint64_t>)> integers;
  std::function<std::uint64_t(operation, std::span<const std::string>)> strings;
};

/// `family` is in the catalog, or is `own_hash` for `absl::Hash`.
timed_hasher draw_timed_hasher(std::string_view family, word_stream words);

/// The same for any family, through its `any_function`.
timed_hasher draw_timed_hasher(const family_entry& family, word_stream words);

struct hashing_request {
  label_set labels;
  std::vector<std::string> families;
  std::vector<operation> operations;
  std::shared_ptr<const key_source> keys;
  run_settings settings;
  user_families own;  ///< if there are any, `families` are called as they are
};

/// How many keys are hashed.
std::size_t keys_for_hashing(const key_source& keys, std::uint64_t max_key);

step hashing_step(hashing_request request);

}  // namespace kwise
