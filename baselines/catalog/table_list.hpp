// Our own tables, as types. A line here puts a table in the model test, the probe counts, the benchmarks and the
// report.
//
// A description has the constants `layout` and `limits`, and the alias `type<Key, Value, Family, Observer>`. How the
// type is constructed follows from the layout; `empty_table` and `filled_table` know all the ways.
//
//   open_addressing, chaining   (seed, allocator, observer) or (slots, function, allocator, observer), as `flat_map`
//   perfect                     (pairs, seed, allocator, observer) or (pairs, draw, allocator, observer)
//   unhashed                    (allocator, observer), with the universe in front if `limits.small_integers_only`
#pragma once

#include <cstddef>
#include <kwise/dictionary.hpp>
#include <kwise/flat_map.hpp>
#include <kwise/observer.hpp>
#include <kwise/tables/array_map.hpp>
#include <kwise/tables/avl_map.hpp>
#include <kwise/tables/chained_map.hpp>
#include <kwise/tables/direct_map.hpp>
#include <kwise/tables/double_hashing_map.hpp>
#include <kwise/tables/fks_table.hpp>
#include <kwise/tables/list_map.hpp>
#include <kwise/tables/quadratic_table.hpp>
#include <kwise/tables/uniform_probing_map.hpp>
#include <span>
#include <string_view>
#include <utility>

#include "baselines/catalog/table_catalog.hpp"
#include "support/counting_allocator.hpp"

namespace kwise {

template <template <class, class, class, class, class> class Table, table_layout Layout,
          table_limits Limits = table_limits{}>
struct named_hash_table {
  static constexpr table_layout layout = Layout;
  static constexpr table_limits limits = Limits;

  template <class Key, class Value, class Family, class Observer = no_observer>
  using type = Table<Key, Value, Family, counting_allocator<std::pair<const Key, Value>>, Observer>;

  std::string_view name;
  std::string_view summary;
};

template <template <class, class, class, class> class Table, table_limits Limits = table_limits{}>
struct named_unhashed_table {
  static constexpr table_layout layout = table_layout::unhashed;
  static constexpr table_limits limits = Limits;

  /// The same type whatever the family.
  template <class Key, class Value, class Family = void, class Observer = no_observer>
  using type = Table<Key, Value, counting_allocator<std::pair<const Key, Value>>, Observer>;

  std::string_view name;
  std::string_view summary;
};

/// Calls `visit` with a description of each table.
template <class Visit>
void for_each_table(Visit&& visit) {
  using enum table_layout;
  constexpr table_limits binary{.power_of_two_slots = true};
  constexpr table_limits few_keys{.max_size = 1024};
  constexpr table_limits counted{.counted_only = true};
  constexpr table_limits small_keys{.small_integers_only = true};
  visit(named_hash_table<flat_map, open_addressing, binary>{"flat",
                                                            "kwise::flat_map: linear probing over a group of tags"});
  visit(named_hash_table<chained_map, chaining>{"chained", "a linked list for each bucket, with stored hash values"});
  visit(named_hash_table<double_hashing_map, open_addressing, binary>{"double-hashing",
                                                                      "each key probes with its own step"});
  visit(named_hash_table<uniform_probing_map, open_addressing, counted>{"uniform-probing",
                                                                        "each key probes along its own permutation"});
  visit(named_hash_table<fks_table, perfect>{"fks", "static: two levels, at most 3n slots and two probes"});
  visit(named_hash_table<quadratic_table, perfect, few_keys>{"quadratic", "static: n^2 slots and one probe"});
  visit(named_unhashed_table<array_map, few_keys>{"array", "an unsorted array"});
  visit(named_unhashed_table<list_map, few_keys>{"list", "a linked list"});
  visit(named_unhashed_table<direct_map, small_keys>{"direct", "direct addressing: a slot for every possible key"});
  visit(named_unhashed_table<avl_map>{"avl", "a balanced search tree"});
}

/// Whether `Named::type` exists for this kind of key.
template <class Named, class Key>
concept takes_key = integer_key<Key> || !Named::limits.small_integers_only;

/// An empty table of any layout but `perfect`. Only direct addressing reads `universe`, a number above every key.
template <class Named, class Key, class Value, class Family, class Observer = no_observer>
  requires(Named::layout != table_layout::perfect)
auto empty_table(table_seed seed, std::size_t universe = 0, const Observer& observer = {}) {
  using table = typename Named::template type<Key, Value, Family, Observer>;
  if constexpr (Named::limits.small_integers_only) {
    return table(universe, {}, observer);
  } else if constexpr (Named::layout == table_layout::unhashed) {
    return table({}, observer);
  } else {
    return table(seed, {}, observer);
  }
}

/// A table of any layout that holds `pairs`, whose keys must be distinct.
template <class Named, class Key, class Value, class Family, class Observer = no_observer>
auto filled_table(std::span<const std::pair<Key, Value>> pairs, table_seed seed, std::size_t universe = 0,
                  const Observer& observer = {}) {
  if constexpr (Named::layout == table_layout::perfect) {
    return typename Named::template type<Key, Value, Family, Observer>(pairs, seed, {}, observer);
  } else {
    auto table = empty_table<Named, Key, Value, Family>(seed, universe, observer);
    for (const auto& [key, value] : pairs) table.try_emplace(key, value);
    return table;
  }
}

}  // namespace kwise
