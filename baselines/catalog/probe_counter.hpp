// The observer that experiments give to a table.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <vector>

namespace kwise {

class probe_tally {
 public:
  std::uint64_t probes = 0;
  std::uint64_t rehashes = 0;
  /// Off by default. While it is on, call `take_lines` after every operation.
  bool counts_lines = false;

  void touch(const void* address, std::size_t bytes) {
    if (!counts_lines || bytes == 0) return;
    const auto first_byte = reinterpret_cast<std::uintptr_t>(address);
    const std::uintptr_t last_line = (first_byte + bytes - 1) / detail::cache_line_bytes;
    for (auto line = first_byte / detail::cache_line_bytes; line <= last_line; ++line) lines_.push_back(line);
  }

  /// How many distinct cache lines were touched since the last call.
  std::size_t take_lines() {
    std::sort(lines_.begin(), lines_.end());
    const auto distinct = static_cast<std::size_t>(std::unique(lines_.begin(), lines_.end()) - lines_.begin());
    lines_.clear();
    return distinct;
  }

 private:
  std::vector<std::uintptr_t> lines_;
};

struct probe_counter {
  probe_tally* tally;

  void probe(std::size_t count) const { tally->probes += count; }
  void touch(const void* address, std::size_t bytes) const { tally->touch(address, bytes); }
  void rehash() const { ++tally->rehashes; }
};

}  // namespace kwise
