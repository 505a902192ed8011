// The operations that every table shares, spelt as in the standard library so that peers need no adapter.
#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

namespace kwise {

/// A table that answers lookups. Static tables are no more than this.
template <class Table>
concept lookup_table = requires(const Table& table, const typename Table::key_type& key) {
  { table.find(key) == table.end() } -> std::convertible_to<bool>;
  { table.find(key)->second } -> std::convertible_to<const typename Table::mapped_type&>;
  { table.begin()->first } -> std::convertible_to<const typename Table::key_type&>;
  { table.size() } -> std::convertible_to<std::size_t>;
};

template <class Table>
concept dictionary = lookup_table<Table> &&
                     requires(Table& table, const typename Table::key_type& key, typename Table::mapped_type value) {
                       table.insert_or_assign(key, std::move(value));
                       { table.erase(key) } -> std::convertible_to<std::size_t>;
                     };

}  // namespace kwise
