#include "bench/stress/random_keys.hpp"

#include <algorithm>
#include <cstring>
#include <map>

#include "bench/keys/keyed_permutation.hpp"

namespace kwise::detail {
namespace {

integer_list random_integers(std::size_t count, std::uint64_t max_key, word_stream words) {
  const keyed_permutation permuted(max_key, words);
  integer_list keys(count);
  for (std::size_t i = 0; i < count; ++i) keys[i] = permuted(i);
  return keys;
}

/// A permuted counter in its first word keeps each string apart from the others of its length.
string_list randomised(string_list keys, word_stream words) {
  struct counter {
    keyed_permutation permuted;
    std::uint64_t next = 0;
  };
  std::map<std::size_t, counter> counters;
  for (std::string& key : keys) {
    const std::size_t head = std::min<std::size_t>(key.size(), 8);
    auto found = counters.find(head);
    if (found == counters.end())
      found = counters.emplace(head, counter{{low_mask(8 * static_cast<unsigned>(head)), words}}).first;
    for (std::size_t at = 0; at < key.size(); at += 8) {
      const std::uint64_t word = at == 0 ? found->second.permuted(found->second.next++) : words();
      std::memcpy(&key[at], &word, std::min<std::size_t>(8, key.size() - at));
    }
  }
  return keys;
}

}  // namespace

key_list random_keys_like(const key_list& keys, std::uint64_t max_key, word_stream words) {
  if (const auto* const strings = std::get_if<string_list>(&keys)) return randomised(*strings, words);
  return random_integers(size_of(keys), max_key, words);
}

key_list random_keys_for(const stress_request& request, std::uint64_t max_key, const word_stream& words) {
  if (!request.strings) return random_integers(request.keys(), max_key, words);
  const std::size_t length = std::clamp<std::size_t>(12, request.lengths.min, request.lengths.max);
  return randomised(string_list(request.keys(), std::string(length, '\0')), words);
}

}  // namespace kwise::detail
