// One counted instantiation of each table, and the functions that the theorems about tables are tested with.
#pragma once

#include <cstdint>
#include <functional>
#include <kwise/families/carter_wegman.hpp>
#include <kwise/fields/prime_field.hpp>
#include <numeric>
#include <utility>
#include <vector>

#include "baselines/catalog/any_function.hpp"
#include "baselines/catalog/probe_counter.hpp"
#include "baselines/catalog/table_list.hpp"

namespace kwise::table_testing {

using numbers = std::vector<std::uint64_t>;
using pair_allocator = counting_allocator<std::pair<const std::uint64_t, int>>;

template <template <class, class, class, class, class> class Table>
using counted = Table<std::uint64_t, int, any_function, pair_allocator, probe_counter>;

template <template <class, class, class, class> class Table>
using counted_unhashed = Table<std::uint64_t, int, pair_allocator, probe_counter>;

/// The function `formula`, with values up to `max_value`.
inline any_function function_from(std::function<std::uint64_t(std::uint64_t)> formula,
                                  std::uint64_t max_value = ~std::uint64_t{0}) {
  struct given_function {
    std::function<std::uint64_t(std::uint64_t)> formula;
    std::uint64_t max_value;

    std::uint64_t operator()(std::uint64_t key) const { return formula(key); }
    [[nodiscard]] family_spec spec() const { return {.max_value = max_value}; }
  };
  return any_function::holding(given_function{std::move(formula), max_value});
}

inline any_function constant_function() {
  return function_from([](std::uint64_t /*key*/) { return std::uint64_t{0}; });
}

inline any_function drawn_function(word_stream& words) { return any_function::holding(polynomial<5>::draw(words)); }

template <std::uint32_t Prime, std::uint64_t Slots>
std::vector<any_function> all_carter_wegman_members() {
  using element = prime_field<Prime>;
  std::vector<any_function> members;
  for (std::uint64_t a = 1; a < Prime; ++a) {
    for (std::uint64_t b = 0; b < Prime; ++b) {
      members.push_back(
          any_function::holding(basic_carter_wegman<element, Slots>(element::from_number(a), element::from_number(b))));
    }
  }
  return members;
}

/// Calls `visit` with every list of `length` numbers below `base`.
inline void for_each_tuple(std::size_t length, std::uint64_t base, const std::function<void(const numbers&)>& visit) {
  for (numbers digits(length);;) {
    visit(digits);
    std::size_t place = 0;
    for (; place < length && ++digits[place] == base; ++place) digits[place] = 0;
    if (place == length) return;
  }
}

inline numbers numbers_from(std::uint64_t first, std::size_t count) {
  numbers list(count);
  std::iota(list.begin(), list.end(), first);
  return list;
}

inline std::vector<std::pair<std::uint64_t, int>> pairs_with(const numbers& keys) {
  std::vector<std::pair<std::uint64_t, int>> pairs;
  pairs.reserve(keys.size());
  for (const std::uint64_t key : keys) pairs.emplace_back(key, static_cast<int>(pairs.size()));
  return pairs;
}

/// A table of `slots` slots that holds `keys`, and has not grown.
template <class Table>
Table table_holding(const numbers& keys, std::size_t slots, const any_function& function, probe_tally& tally) {
  Table table(slots, function, {}, probe_counter{&tally});
  table.max_load_factor(1e6F);
  for (const std::uint64_t key : keys) table.try_emplace(key, 0);
  return table;
}

/// The probes of looking up each of `keys`, added up.
template <class Table>
std::uint64_t probes_to_find(const numbers& keys, const Table& table, const probe_tally& tally) {
  const std::uint64_t before = tally.probes;
  for (const std::uint64_t key : keys) static_cast<void>(table.find(key));
  return tally.probes - before;
}

}  // namespace kwise::table_testing
