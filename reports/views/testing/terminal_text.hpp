#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace kwise {

/// In characters.
inline std::size_t widest_line(std::string_view text) {
  std::size_t widest = 0;
  std::size_t width = 0;
  for (const char byte : text) {
    width = byte == '\n' ? 0 : width + ((byte & 0xc0) != 0x80 ? 1 : 0);
    widest = std::max(widest, width);
  }
  return widest;
}

/// With one space for each run of spaces and line ends, so that a test need not know where a line was broken.
inline std::string unwrapped(std::string_view text) {
  std::string joined;
  for (const char byte : text) {
    const bool is_blank = byte == ' ' || byte == '\n';
    if (!is_blank || !joined.ends_with(' ')) joined += is_blank ? ' ' : byte;
  }
  return joined;
}

}  // namespace kwise
