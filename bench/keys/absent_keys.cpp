#include "bench/keys/absent_keys.hpp"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <kwise/draw.hpp>
#include <numeric>
#include <string_view>

#include "reports/results/recording.hpp"

namespace kwise::detail {
namespace {

std::uint64_t common_stride(std::span<const std::uint64_t> sorted) {
  std::uint64_t stride = 0;
  for (std::size_t i = 1; i < sorted.size() && stride != 1; ++i) stride = std::gcd(stride, sorted[i] - sorted[i - 1]);
  return std::max<std::uint64_t>(stride, 1);
}

std::vector<std::uint64_t> one_from_each_gap(std::span<const std::uint64_t> sorted, std::uint64_t stride,
                                             word_stream& words) {
  std::vector<std::uint64_t> chosen;
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const std::uint64_t room = (sorted[i] - sorted[i - 1]) / stride - 1;
    if (room > 0) chosen.push_back(sorted[i - 1] + stride * (1 + draw_below(words, room)));
  }
  return chosen;
}

char byte_of_some_key(std::span<const std::string> keys, word_stream& words) {
  const std::string& key = keys[draw_below(words, keys.size())];
  return key.empty() ? '\0' : key[draw_below(words, key.size())];
}

}  // namespace

std::vector<std::uint64_t> derive_absent(std::span<const std::uint64_t> keys, std::size_t count, std::uint64_t max_key,
                                         word_stream& words) {
  std::vector<std::uint64_t> sorted(keys.begin(), keys.end());
  std::erase_if(sorted, [max_key](std::uint64_t key) { return key > max_key; });
  std::ranges::sort(sorted);
  throw_if_interrupted();
  const std::uint64_t stride = common_stride(sorted);
  const std::uint64_t largest = sorted.empty() ? 0 : sorted.back();
  std::vector<std::uint64_t> absent = one_from_each_gap(sorted, stride, words);

  const auto add_unused = [&](uint128 candidate, std::uint64_t step) {
    if (absent.size() >= count) return;
    std::vector<std::uint64_t> used = absent;
    std::ranges::sort(used);
    for (; candidate <= max_key && absent.size() < count; candidate += step) {
      const std::uint64_t key = low_word(candidate);
      if (!std::ranges::binary_search(sorted, key) && !std::ranges::binary_search(used, key)) absent.push_back(key);
    }
  };
  add_unused(largest, stride);
  add_unused(largest % stride, stride);
  add_unused(0, 1);

  shuffle(absent, words);
  absent.resize(std::min(absent.size(), count));
  return absent;
}

std::vector<std::string> derive_absent(std::span<const std::string> keys, std::size_t count, word_stream& words) {
  constexpr unsigned tries_at_same_length = 16;
  constexpr unsigned tries_in_same_alphabet = 32;
  std::vector<std::string> absent;
  absent.reserve(count);  // `used` points into it
  absl::flat_hash_set<absl::string_view> used(keys.begin(), keys.end(), keys.size() + count);
  while (absent.size() < count) {
    throw_if_interrupted();
    std::string& key = absent.emplace_back(keys[draw_below(words, keys.size())]);
    for (unsigned tries = 0; !used.insert(key).second; ++tries) {
      const char byte =
          tries < tries_in_same_alphabet ? byte_of_some_key(keys, words) : static_cast<char>(draw_bits(words, 8));
      if (tries < tries_at_same_length && !key.empty()) {
        key[draw_below(words, key.size())] = byte;
      } else {
        key += byte;
      }
    }
  }
  return absent;
}

}  // namespace kwise::detail
