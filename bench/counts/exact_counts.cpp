#include "bench/counts/exact_counts.hpp"

#include <string>

#include "bench/counts/family_totals.hpp"
#include "bench/counts/table_totals.hpp"

namespace kwise {

plan exact_count_steps(std::uint64_t seed) {
  plan steps;
  for (const table_entry& table : table_catalog()) {
    steps.push_back({"counting in " + std::string(table.name), 0.03,
                     [&table, seed](recorder& sink) { record_table_totals(table, seed, sink); }});
  }
  for (const family_entry& family : family_catalog()) {
    steps.push_back({"counting under " + family.name, 0.03,
                     [&family, seed](recorder& sink) { record_family_totals(family, seed, sink); }});
  }
  for (const family_entry& hash : everyday_catalog()) {
    steps.push_back({"counting under " + hash.name, 0.002,
                     [&hash, seed](recorder& sink) { record_everyday_totals(hash, seed, sink); }});
  }
  return steps;
}

}  // namespace kwise
