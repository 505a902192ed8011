// Keeps, of a large pool, the keys that land in one small part of the table.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bench/stress/neighbours.hpp"
#include "bench/stress/searches.hpp"

namespace kwise::detail {
namespace {

/// Each stage keeps one key in so many, under a draw of its own. Linear probing is quadratic once its keys have half
/// the slots, so a family's stages are spent on more seeds. A real table may escape a crowd, and needs a denser one.
std::vector<std::size_t> selection_stages(const search_scope& scope, double pool_size) {
  std::vector<std::size_t> stages{scope.request.work() < 1 ? 64U : 256U};
  if (scope.target.is_counted()) stages.assign(scope.request.work() < 1 ? 2 : 3, 4);
  const auto needed = [&] {
    return std::accumulate(stages.begin(), stages.end(), static_cast<double>(scope.keys()), std::multiplies<>());
  };
  while (!stages.empty() && needed() >= pool_size) {
    stages.back() /= 2;
    if (stages.back() == 1) stages.pop_back();
  }
  return stages;
}

template <class Key>
void add_selection(const search_scope& scope, std::string name, std::string_view pool, double pool_size,
                   const std::function<Key(std::uint64_t)>& key_at, search_result& found) {
  const std::vector<std::size_t> stages = selection_stages(scope, pool_size);
  if (stages.empty()) return;
  const std::size_t one_in = std::accumulate(stages.begin(), stages.end(), std::size_t{1}, std::multiplies<>());
  std::vector<Key> kept = neighbours_in<Key>(scope, key_at, scope.keys() * one_in, stages[0], 0);
  for (std::size_t stage = 1; stage < stages.size(); ++stage) {
    const auto kept_at = [&](std::uint64_t index) { return index == 0 ? key_at(0) : kept[index - 1]; };
    kept = neighbours_in<Key>(scope, kept_at, kept.size(), stages[stage], stage);
  }
  std::ranges::sort(kept);
  found.patterns.push_back({std::move(name), fmt::format("one in {} {}, picked for landing together", one_in, pool),
                            "selection", [keys = key_list(std::move(kept))] { return keys; }});
}

/// Strings of one length: lower-case letters if there is room for enough of them, and else any bytes.
void add_string_selection(const search_scope& scope, search_result& found) {
  constexpr std::size_t counter_bytes = 8;
  const std::size_t length = std::clamp(counter_bytes, scope.request.lengths.min, scope.request.lengths.max);
  const std::size_t places = std::min(length, counter_bytes);
  const bool are_letters = places >= 7;
  const unsigned base = are_letters ? 26 : 256;
  const auto key_at = [=](std::uint64_t index) {
    std::string key(length, '_');
    for (std::size_t place = places; place-- > 0; index /= base)
      key[place] = static_cast<char>((are_letters ? 'a' : 0) + index % base);
    return key;
  };
  add_selection<std::string>(scope, "selected", fmt::format("strings of {} bytes", length), std::pow(base, places),
                             key_at, found);
}

}  // namespace

search_result search_by_selection(const search_scope& scope) {
  search_result found;
  if (scope.request.strings) {
    found.covered = "the keys that land together, among strings of one length";
    add_string_selection(scope, found);
    return found;
  }
  found.covered = "the keys that land together, among the multiples of each of several powers of two";
  for (const unsigned shift : pool_shifts) {
    const std::string pool = shift == 0 ? "small integers" : "multiples of " + factored(std::uint64_t{1} << shift);
    add_selection<std::uint64_t>(
        scope, fmt::format("selected:2^{}", shift), pool, static_cast<double>(scope.max_key >> shift),
        [shift](std::uint64_t index) { return index << shift; }, found);
  }
  return found;
}

}  // namespace kwise::detail
