// What a search may ask of a hash family or of a table, and what it hands back.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "bench/stress/stress.hpp"

namespace kwise::detail {

using integer_list = std::vector<std::uint64_t>;
using string_list = std::vector<std::string>;

inline std::size_t size_of(const key_list& keys) {
  return std::visit([](const auto& list) { return list.size(); }, keys);
}

/// `draw` numbers a seed of the search, or for a table a process.
class stress_target {
 public:
  virtual ~stress_target() = default;

  /// What a hit costs among `keys`: about 1 for random keys.
  [[nodiscard]] virtual double cost(const key_list& keys, std::size_t draw) const = 0;

  /// The `count` other keys of `pool` that land nearest to its first, the nearest first. None if the pool is itself
  /// too costly to place.
  [[nodiscard]] virtual key_list nearest(const key_list& pool, std::size_t count, std::size_t draw) const = 0;

  /// The whole hash values, which a table does not show.
  [[nodiscard]] virtual integer_list values(const key_list& /*keys*/, std::size_t /*draw*/) const { return {}; }

  /// The numbers of buckets that a table says it has, when it is given its size and when it grows to it.
  [[nodiscard]] virtual integer_list bucket_counts() const { return {}; }

  /// A family's costs are counted, so they can be trusted on a few keys, and threads may ask for them at once.
  [[nodiscard]] virtual bool is_counted() const = 0;
};

struct search_scope {
  const stress_target& target;
  const stress_request& request;
  std::uint64_t max_key = UINT64_MAX;
  word_stream words;

  [[nodiscard]] std::size_t keys() const { return request.keys(); }
  /// Runs `task` on each number below `count`, on as many threads as the target allows.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task) const;
};

struct key_pattern {
  std::string name;   ///< for a generator, what --keys takes
  std::string words;  ///< "multiples of 4096"
  std::string group;  ///< only the costliest pattern of a group is reported
  /// `search_scope::keys()` distinct keys of the domain; or fewer, if there are no such keys.
  std::function<key_list()> make;
};

struct search_result {
  std::string covered;  ///< where it looked, in words
  std::vector<key_pattern> patterns;
};

}  // namespace kwise::detail
