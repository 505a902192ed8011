// The real `flat_map`, filled with keys whose home slots the test chooses, and what it then looks like.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kwise {

/// Key i has the home slot homes[i]. `slots` is a power of two above the number of keys.
struct key_placement {
  std::uint64_t slots = 2;
  std::vector<std::uint64_t> homes;
};

/// Probes are those that the table reported to its observer.
struct probed_table {
  struct run {
    std::uint64_t first;
    std::uint64_t length;
  };

  std::vector<bool> full;
  std::uint64_t build_probes = 0;
  std::uint64_t hit_probes = 0;            ///< of one search for each stored key
  std::uint64_t displacement = 0;          ///< of all stored keys, from where they lie
  std::vector<std::uint64_t> miss_probes;  ///< from each slot

  [[nodiscard]] std::vector<run> runs() const;
  [[nodiscard]] std::vector<std::uint64_t> run_lengths() const;
  [[nodiscard]] std::uint64_t total_miss_probes() const;
};

/// Inserts the keys in order, then erases those numbered in `erased`. Throws if the table loses a key, keeps an erased
/// one, or changes its size.
probed_table probe_flat_map(const key_placement& placement, std::span<const std::size_t> erased = {});

}  // namespace kwise
