// What kwise asks of kwise-read, on one line. The answer is a graph's text or "cannot REASON", and then an empty line.
#pragma once

#include <cstdint>
#include <string>

namespace kwise::read {

struct lift_request {
  std::uint64_t seed_bits = 0;
  bool takes_bytes = false;
  std::uint64_t key_size = 0;  ///< in bytes for a string, and in bits for an integer
  unsigned rounds = 0;         ///< how far to unroll a loop that depends on the data; going further is a hazard
  std::string function = takes_bytes ? "kwise_hash_bytes" : "kwise_hash";
};

}  // namespace kwise::read
