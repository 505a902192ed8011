#include "baselines/peers/abseil_layout.hpp"

#include <absl/container/flat_hash_set.h>

#include <cstddef>
#include <kwise/word_stream.hpp>
#include <vector>

namespace kwise {
namespace {

struct listed_hash {
  const std::vector<std::uint64_t>* values;
  std::size_t operator()(std::size_t key) const { return (*values)[key]; }
};

struct tallied_equality {
  std::size_t* comparisons;
  bool operator()(std::size_t a, std::size_t b) const {
    ++*comparisons;
    return a == b;
  }
};

}  // namespace

bool abseil_reads(abseil_layout layout) {
  constexpr unsigned position_bits = 12;
  constexpr std::size_t stored = std::size_t{1} << (position_bits - 1);
  word_stream words(0);
  std::vector<std::uint64_t> values(2 * stored);
  for (std::uint64_t& value : values) value = in_layout(layout, words() >> (64 - position_bits - abseil_tag_bits));

  std::size_t comparisons = 0;
  absl::flat_hash_set<std::size_t, listed_hash, tallied_equality> table(0, {&values}, {&comparisons});
  for (std::size_t key = 0; key < stored; ++key) table.insert(key);
  comparisons = 0;
  for (std::size_t key = stored; key < values.size(); ++key) static_cast<void>(table.contains(key));
  // A miss meets about 8 keys, of which one in 128 has its tag. With assertions on, Abseil compares more than that, but
  // only when it inserts.
  return comparisons < stored / 2;
}

}  // namespace kwise
