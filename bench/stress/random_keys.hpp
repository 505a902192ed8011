// The control of every comparison.
#pragma once

#include "bench/stress/stress_target.hpp"

namespace kwise::detail {

/// As many distinct random keys as `keys` has: integers up to `max_key`, or strings of the same lengths.
key_list random_keys_like(const key_list& keys, std::uint64_t max_key, word_stream words);

/// As many as the request stores. Strings are short.
key_list random_keys_for(const stress_request& request, std::uint64_t max_key, const word_stream& words);

}  // namespace kwise::detail
