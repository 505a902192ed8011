// Makes any table of table_list.hpp for the benchmarks.
#pragma once

#include <memory>

#include "baselines/catalog/table_list.hpp"
#include "bench/timing/timed_map.hpp"

namespace kwise {

template <class Named, class Key, class Family, class Value = std::uint64_t>
std::unique_ptr<timed_table<Key>> make_own_table(table_setup setup) {
  using map_type = typename Named::template type<Key, Value, Family>;
  using timed = timed_map<map_type, key_view<Key>>;
  if constexpr (Named::layout == table_layout::perfect) {
    return std::make_unique<timed_static_map<map_type, key_view<Key>>>(table_seed{setup.words()});
  } else {
    if constexpr (Named::layout != table_layout::unhashed) {
      if (setup.slots) {
        map_type map(*setup.slots, draw_for_table<typename map_type::hasher>(setup.words, *setup.slots));
        constexpr float never_grow = 1e6;
        map.max_load_factor(never_grow);
        return std::make_unique<timed>(std::move(map));
      }
    }
    return std::make_unique<timed>(empty_table<Named, Key, Value, Family>({setup.words()}, setup.largest_key + 1));
  }
}

}  // namespace kwise
