#include <absl/hash/hash.h>

#include <algorithm>
#include <array>
#include <kwise/families/string_hash.hpp>
#include <stdexcept>

#include "baselines/catalog/everyday_list.hpp"
#include "baselines/catalog/example_list.hpp"
#include "baselines/catalog/family_list.hpp"
#include "bench/timing/contender.hpp"
#include "bench/timing/hashing.hpp"
#include "bench/timing/timed_map.hpp"

namespace kwise {
namespace {

struct abseil_own_hash {
  std::uint64_t operator()(std::uint64_t key) const { return absl::Hash<std::uint64_t>()(key); }
  std::uint64_t operator()(const std::string& key) const { return absl::Hash<std::string>()(key); }
};

template <class Function, class Key>
[[gnu::flatten]] std::uint64_t hash_one_by_one(const Function& function, std::span<const Key> keys) {
  std::uint64_t sum = 0;
  for (const Key& key : keys) {
    std::uint64_t value = function(key);
    make_opaque(value);  // a table hashes one key at a time, so this loop must not be vectorised
    sum += value;
  }
  return sum;
}

template <class Function, class Key>
[[gnu::flatten]] std::uint64_t hash_in_a_chain(const Function& function, std::span<const Key> keys) {
  std::uint64_t zero = 0;
  make_opaque(zero);
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if constexpr (std::is_integral_v<Key>) {
      sum += function(keys[i] + (sum & zero));
    } else {
      sum += function(keys[i + (sum & zero)]);
    }
  }
  return sum;
}

template <class Function, class Key>
std::uint64_t hash_keys(const Function& function, operation op, std::span<const Key> keys) {
  if constexpr (requires { function.hash_batch(keys, {}); }) {
    if (op == operation::hash_batch) {
      std::uint64_t sum = 0;
      std::array<std::uint64_t, 512> values{};
      for (; keys.size() >= values.size(); keys = keys.subspan(values.size())) {
        function.hash_batch(keys.first(values.size()), values);
        for (const std::uint64_t value : values) sum += value;
      }
      return sum + hash_one_by_one(function, keys);
    }
  }
  return op == operation::hash_latency ? hash_in_a_chain(function, keys) : hash_one_by_one(function, keys);
}

template <class Function>
timed_hasher timed_hasher_of(const Function& function) {
  const auto hash = [function](operation op, auto keys) { return hash_keys(function, op, keys); };
  return {hash, hash};
}

}  // namespace

timed_hasher draw_timed_hasher(std::string_view family, word_stream words) {
  if (family == own_hash) return timed_hasher_of(abseil_own_hash{});
  timed_hasher hasher;
  const auto draw_if_named = [&]<class Named>(Named named) {
    if (named.name == family) hasher = timed_hasher_of(string_capable<typename Named::type>::draw(words));
  };
  for_each_family(draw_if_named);
  for_each_example(draw_if_named);
  for_each_everyday_hash(draw_if_named);
  if (!hasher.integers) throw std::logic_error("no family is called " + std::string(family));
  return hasher;
}

timed_hasher draw_timed_hasher(const family_entry& family, word_stream words) {
  return timed_hasher_of(family.draw(words));
}

}  // namespace kwise
