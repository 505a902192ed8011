// Our own tables by name, at run time.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace kwise {

enum class table_layout : std::uint8_t {
  open_addressing,  ///< the load must be below 1
  chaining,
  perfect,   ///< built once from all its keys, and chooses its own size
  unhashed,  ///< takes no family
};

struct table_entry {
  std::string_view name;
  std::string_view summary;
  table_layout layout;
};

std::span<const table_entry> table_catalog();

}  // namespace kwise
