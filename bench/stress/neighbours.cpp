#include "bench/stress/neighbours.hpp"

#include <algorithm>
#include <atomic>
#include <iterator>

namespace kwise::detail {

template <class Key>
std::vector<Key> neighbours_in(const search_scope& scope, const std::function<Key(std::uint64_t)>& key_at,
                               std::uint64_t size, std::size_t one_in, std::size_t draw) {
  // A real table takes the pool a tableful at a time.
  const std::uint64_t part_size = scope.request.slots / 2;
  std::vector<std::vector<Key>> parts((size + part_size - 1) / part_size);
  std::atomic<bool> gave_up = false;
  scope.for_each(parts.size(), [&](std::size_t part) {
    if (gave_up) return;
    const std::uint64_t first = part * part_size;
    const std::uint64_t last = std::min(size, first + part_size);
    const std::size_t wanted = (last + one_in - 1) / one_in - (first + one_in - 1) / one_in;
    if (wanted == 0) return;
    std::vector<Key> pool{key_at(0)};
    pool.reserve(last - first + 1);
    for (std::uint64_t index = first + 1; index <= last; ++index) pool.push_back(key_at(index));
    parts[part] = std::get<std::vector<Key>>(scope.target.nearest(std::move(pool), wanted, draw));
    if (parts[part].empty()) gave_up = true;
  });
  std::vector<Key> all;
  if (gave_up) return all;
  for (std::vector<Key>& part : parts) std::ranges::move(part, std::back_inserter(all));
  return all;
}

template integer_list neighbours_in(const search_scope&, const std::function<std::uint64_t(std::uint64_t)>&,
                                    std::uint64_t, std::size_t, std::size_t);
template string_list neighbours_in(const search_scope&, const std::function<std::string(std::uint64_t)>&, std::uint64_t,
                                   std::size_t, std::size_t);

}  // namespace kwise::detail
