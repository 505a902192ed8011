// Our own tables, as types. A line here puts a table in the model test, the probe counts, the benchmarks and the
// report.
//
// Every growing hash table has `flat_map`'s template parameters and its two constructors, (seed, allocator, observer)
// and (slots, function, allocator, observer).
#pragma once

#include <kwise/flat_map.hpp>
#include <kwise/observer.hpp>

#include "baselines/counting_allocator.hpp"
#include "baselines/table_catalog.hpp"

namespace kwise {

template <template <class, class, class, class, class> class Table, table_layout Layout>
struct named_hash_table {
  static constexpr table_layout layout = Layout;

  template <class Key, class Value, class Family, class Observer = no_observer>
  using type = Table<Key, Value, Family, counting_allocator<std::pair<const Key, Value>>, Observer>;

  std::string_view name;
  std::string_view summary;
};

/// Calls `visit` with a description of each table.
template <class Visit>
void for_each_table(Visit&& visit) {
  using enum table_layout;
  visit(named_hash_table<flat_map, open_addressing>{"flat", "kwise::flat_map: linear probing over a group of tags"});
}

}  // namespace kwise
