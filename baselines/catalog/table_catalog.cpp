#include "baselines/catalog/table_catalog.hpp"

#include <algorithm>

#include "baselines/catalog/table_list.hpp"

namespace kwise {

std::span<const table_entry> table_catalog() {
  static const std::vector<table_entry> catalog = [] {
    std::vector<table_entry> entries;
    for_each_table([&](auto table) { entries.push_back({table.name, table.summary, table.layout, table.limits}); });
    return entries;
  }();
  return catalog;
}

const table_entry* find_table(std::string_view name) {
  const auto catalog = table_catalog();
  const auto found = std::ranges::find(catalog, name, &table_entry::name);
  return found == catalog.end() ? nullptr : &*found;
}

}  // namespace kwise
