#include "baselines/table_catalog.hpp"

#include <vector>

#include "baselines/table_list.hpp"

namespace kwise {

std::span<const table_entry> table_catalog() {
  static const std::vector<table_entry> catalog = [] {
    std::vector<table_entry> entries;
    for_each_table([&](auto table) { entries.push_back({table.name, table.summary, table.layout}); });
    return entries;
  }();
  return catalog;
}

}  // namespace kwise
