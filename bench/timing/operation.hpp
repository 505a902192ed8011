// What can be timed. docs/reference/benchmarks.md defines each workload.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace kwise {

enum class operation : std::uint8_t {
  hash,
  hash_latency,
  hash_batch,
  insert,
  insert_batch,
  hit,
  miss,
  hit_latency,
  hit_batch,
  miss_batch,
  zipf,
  iterate,
  copy,
  erase,
  churn,
};

struct operation_entry {
  operation op;
  std::string_view name;
  std::string_view summary;
};

std::span<const operation_entry> operation_catalog();
std::string_view to_string(operation op);
operation parse_operation(std::string_view name);

/// It times a family alone, with no table.
constexpr bool is_hashing(operation op) { return op <= operation::hash_batch; }

constexpr bool is_batched(operation op) {
  return op == operation::insert_batch || op == operation::hit_batch || op == operation::miss_batch;
}

}  // namespace kwise
