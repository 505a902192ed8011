// If a hash is a product, and d lands a fraction of a slot from 0, then 0, d, 2d, ... all land in a short stretch.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bench/stress/neighbours.hpp"
#include "bench/stress/searches.hpp"
#include "support/numbers.hpp"

namespace kwise::detail {
namespace {

/// Those of `steps` whose product with `factor` lands nearest to 0. The factor magnifies distances that are too small
/// to see, and a step that was near by chance is thrown far.
integer_list nearest_when_magnified(const search_scope& scope, const integer_list& steps, std::uint64_t factor,
                                    std::size_t draw) {
  if (steps.empty()) return {};
  integer_list pool{0};
  for (const std::uint64_t step : steps) pool.push_back(step * factor);
  const std::size_t count = std::min(steps.size(), std::max<std::size_t>(steps.size() / 16, 16));
  integer_list kept = std::get<integer_list>(scope.target.nearest(std::move(pool), count, draw));
  for (std::uint64_t& step : kept) step /= factor;
  return kept;
}

/// The sums of a small multiple of each step, unless two of them are equal.
key_pattern sum_pattern(const search_scope& scope, const integer_list& steps) {
  const auto side = static_cast<std::size_t>(
      std::ceil(std::pow(static_cast<double>(scope.keys()) - 0.5, 1 / static_cast<double>(steps.size()))));
  std::vector<std::string> terms;
  for (const std::uint64_t step : steps) terms.push_back(fmt::format("{} * {}", "abc"[terms.size()], factored(step)));
  return {fmt::format("sums:{}", steps.size()),
          fmt::format("{}, with each letter below {}", fmt::join(terms, " + "), side), "sums",
          [&scope, steps, side]() -> key_list {
            integer_list keys(scope.keys());
            for (std::size_t index = 0; index < keys.size(); ++index) {
              std::size_t rest = index;
              for (const std::uint64_t step : steps) keys[index] += step * (std::exchange(rest, rest / side) % side);
            }
            std::ranges::sort(keys);
            return std::ranges::adjacent_find(keys) == keys.end() ? keys : integer_list();
          }};
}

key_pattern stride_pattern(const search_scope& scope, std::uint64_t step, std::string_view remark = "") {
  return generated_pattern(scope, fmt::format("stride:{}", step),
                           fmt::format("multiples of {}{}", factored(step), remark), "strides");
}

/// A table that takes a key modulo its size puts all multiples of that size in one bucket.
void add_bucket_strides(const search_scope& scope, search_result& found) {
  const integer_list counts = scope.target.bucket_counts();
  if (counts.size() != 2 || counts[0] == 0 || counts[1] == 0) return;
  const std::uint64_t both = std::lcm(counts[0], counts[1]);
  found.patterns.push_back(
      both <= scope.max_key / (2 * scope.keys()) && counts[0] != counts[1]
          ? stride_pattern(
                scope, both,
                fmt::format(", and so of its {} buckets, and of the {} that it grows to", counts[0], counts[1]))
          : stride_pattern(scope, counts[0], ", its number of buckets"));
  found.covered += "; its number of buckets as a stride";
}

}  // namespace

search_result search_progressions(const search_scope& scope) {
  constexpr std::array<std::uint64_t, 2> magnifiers{61, 1021};
  constexpr std::size_t first_one_in = 256;
  // This leaves room for as many absent keys, so that every command takes the stride.
  const std::uint64_t largest_step = scope.max_key / std::max<std::uint64_t>(2 * scope.keys(), magnifiers.back());
  const auto wanted =
      static_cast<std::uint64_t>(32 * std::min(scope.request.work(), 4.0) * static_cast<double>(scope.request.slots));
  search_result found;
  std::uint64_t tried = 0;
  for (const unsigned shift : pool_shifts) {
    const std::uint64_t size = std::min(wanted, largest_step >> shift);
    tried += size;
    integer_list steps = neighbours_in<std::uint64_t>(
        scope, [shift](std::uint64_t index) { return index << shift; }, size, first_one_in, 0);
    for (std::size_t i = 0; i < magnifiers.size(); ++i)
      steps = nearest_when_magnified(scope, steps, magnifiers[i], i + 1);
    for (std::size_t i = 0; i < std::min<std::size_t>(steps.size(), 4); ++i)
      found.patterns.push_back(stride_pattern(scope, steps[i]));
    if (steps.size() < 3) continue;
    found.patterns.push_back(sum_pattern(scope, {steps[0], steps[1]}));
    found.patterns.push_back(sum_pattern(scope, {steps[0], steps[1], steps[2]}));
  }
  found.covered = fmt::format("the best of {} strides, and sums of two and of three of them",
                              format_number(static_cast<double>(tried), 1));
  add_bucket_strides(scope, found);
  return found;
}

}  // namespace kwise::detail
