#pragma once

#include <memory>
#include <string>
#include <utility>

#include "baselines/peers/peer_tables.hpp"
#include "bench/timing/timed_map.hpp"

namespace kwise {

template <class Key>
using abseil_view = std::conditional_t<std::is_same_v<Key, std::string>, absl::string_view, Key>;

template <class View, batching Batching, class Map>
std::unique_ptr<timed_table<typename Map::key_type>> timed_peer(Map map, const table_setup& setup) {
  // Peers round a request up to their own sizes, which lie just below a power of two: 2^b - 1, or 15/16 of 2^b.
  if (setup.slots) map.rehash(*setup.slots - *setup.slots / 8);
  return std::make_unique<timed_map<Map, View, Batching>>(std::move(map));
}

}  // namespace kwise
