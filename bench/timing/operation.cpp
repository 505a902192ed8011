#include "bench/timing/operation.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "support/input_error.hpp"

namespace kwise {

std::span<const operation_entry> operation_catalog() {
  using enum operation;
  static constexpr auto catalog = std::to_array<operation_entry>({
      {hash, "hash", "hashing alone, independent keys"},
      {hash_latency, "hash-latency", "hashing alone, each key waiting for the value before it"},
      {hash_batch, "hash-batch", "hashing alone, by the family's batch call"},
      {insert, "insert", "insert every key into an empty table"},
      {insert_batch, "insert-batch", "the same by insert_batch"},
      {hit, "hit", "independent lookups of stored keys (throughput)"},
      {miss, "miss", "independent lookups of absent keys"},
      {hit_latency, "hit-latency", "lookups of stored keys, each waiting for the value before it"},
      {hit_batch, "hit-batch", "hits by find_batch"},
      {miss_batch, "miss-batch", "misses by find_batch"},
      {zipf, "zipf", "hits, the key of rank r asked for in proportion to 1/r"},
      {iterate, "iterate", "visit every element"},
      {copy, "copy", "insert every element, in iteration order, into an empty table"},
      {erase, "erase", "erase every key"},
      {churn, "churn", "erase one key and insert another, at constant size"},
  });
  return catalog;
}

std::string_view to_string(operation op) {
  return std::ranges::find(operation_catalog(), op, &operation_entry::op)->name;
}

operation parse_operation(std::string_view name) {
  std::vector<std::string> names;
  for (const operation_entry& entry : operation_catalog()) {
    if (entry.name == name) return entry.op;
    names.emplace_back(entry.name);
  }
  throw unknown_name("operation", name, names);
}

}  // namespace kwise
