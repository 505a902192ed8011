#include "baselines/subjects/subject.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace kwise {

std::string hex_of_bytes(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) hex += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return hex;
}

std::string key_text(const subject_key& key) {
  if (const auto* number = std::get_if<std::uint64_t>(&key)) {
    return *number < 100'000 ? std::to_string(*number) : fmt::format("{:#x}", *number);
  }
  const std::string_view bytes = std::get<std::string>(key);
  constexpr std::size_t longest_shown = 64;
  const std::string_view shown = bytes.size() <= longest_shown ? bytes : bytes.substr(0, 16);
  const bool plain = std::ranges::all_of(bytes, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
  const std::string text = plain ? fmt::format("\"{}\"", shown) : fmt::format("bytes({})", hex_of_bytes(shown));
  return shown.size() == bytes.size() ? text : fmt::format("{}... of {} bytes", text, bytes.size());
}

std::optional<std::uint64_t> seed_space::size() const {
  if (count != 0) return count;
  if (bits != 0 && bits < 64) return std::uint64_t{1} << bits;
  return std::nullopt;
}

double seed_space::entropy_bits() const {
  if (count != 0) return std::log2(static_cast<double>(count));
  return bits != 0 ? bits : 64.0 * static_cast<double>(words);
}

void seed_space::next(seed_batch& batch, std::span<std::uint64_t> seed) const {
  if (batch.first_number) {
    seed[0] = (*batch.first_number)++;
  } else if (count != 0) {
    seed[0] = draw_below(batch.words, count);
  } else {
    for (std::uint64_t& word : seed) word = batch.words();
    if (bits % 64 != 0) seed.back() &= detail::low_mask(bits % 64);
  }
}

bool subject_spec::accepts(const subject_key& key) const {
  if (const auto* number = std::get_if<std::uint64_t>(&key)) return takes_integers && *number <= max_key;
  const std::size_t size = std::get<std::string>(key).size();
  return takes_bytes && min_bytes <= size && size <= max_bytes;
}

void subject::evaluate(const seed_batch& seeds, std::span<const subject_key> keys,
                       std::span<std::uint64_t> values) const {
  if (values.size() != seeds.count * keys.size()) throw std::invalid_argument("one value for each seed and key");
  if (values.empty()) return;
  for (const subject_key& key : keys) {
    if (key.index() != keys[0].index()) throw std::invalid_argument("integer and string keys cannot be mixed");
    if (spec_.accepts(key)) continue;
    throw subject_error(
        fmt::format("key {} is outside the domain of {}; choose other keys, or widen --key-bits or "
                    "--key-bytes",
                    key_text(key), spec_.name));
  }
  compute(seeds, keys, values);
  if (spec_.max_value == detail::low_mask(64)) return;
  const auto outside = std::ranges::find_if(values, [this](std::uint64_t value) { return value > spec_.max_value; });
  if (outside == values.end()) return;
  throw subject_error(
      fmt::format("{} returned {} for key {}, outside the declared range 0 to {}; reduce the value, or correct "
                  "--out-bits or --range",
                  spec_.name, *outside,
                  key_text(keys[static_cast<std::size_t>(outside - values.begin()) % keys.size()]), spec_.max_value));
}

void subject::require_repeatable(std::span<const subject_key> keys) const {
  // An isolated subject's two processes take turns. In this order each sees a different seed first, which exposes
  // tables that are filled on the first call and then kept.
  const seed_batch first{.words = word_stream(0).fork("repeatable"), .count = 16};
  const seed_batch second{.words = first.words.fork(1), .count = first.count};
  const std::vector<subject_key> reversed(keys.rbegin(), keys.rend());
  const auto values_of = [this](const seed_batch& seeds, std::span<const subject_key> ordered) {
    std::vector<std::uint64_t> values(seeds.count * ordered.size());
    evaluate(seeds, ordered, values);
    return values;
  };
  const auto first_before = values_of(first, keys);
  const auto second_before = values_of(second, keys);
  const auto second_after = values_of(second, reversed);
  const auto first_after = values_of(first, reversed);
  for (std::size_t at = 0; at < first_before.size(); ++at) {
    const std::size_t key = at % keys.size();
    const std::size_t mirrored = at - key + (keys.size() - 1 - key);
    if (first_before[at] != first_after[mirrored] || second_before[at] != second_after[mirrored]) {
      throw detail::two_answers_error(spec_.name, keys[key]);
    }
  }
}

void subject::require_repeatable() const {
  std::vector<subject_key> keys;
  for (std::size_t i = 0; i < 12; ++i) {
    if (spec_.takes_integers) {
      keys.emplace_back(i % 2 == 0 ? std::min<std::uint64_t>(i / 2, spec_.max_key) : spec_.max_key / i);
    } else {
      keys.emplace_back(std::string(std::clamp(3 * i, spec_.min_bytes, spec_.max_bytes), static_cast<char>('a' + i)));
    }
  }
  require_repeatable(keys);
}

subject_error detail::two_answers_error(std::string_view name, const subject_key& key) {
  return subject_error(
      fmt::format("{} gave two answers for key {} under one seed; it is not deterministic. A value must depend on the "
                  "seed and the key alone: look for static state, uninitialised memory or calls to rand()",
                  name, key_text(key)));
}

}  // namespace kwise
