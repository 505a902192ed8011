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

std::string bit_field::text() const { return fmt::format("{}:{}", first, end); }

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

void subject_spec::set_largest_value(uint128 largest) {
  max_value = detail::low_word(largest);
  max_value_high = detail::high_word(largest);
}

bool subject_spec::accepts(const subject_key& key) const {
  if (const auto* number = std::get_if<std::uint64_t>(&key)) return takes_integers && *number <= max_key;
  const std::size_t size = std::get<std::string>(key).size();
  return takes_bytes && min_bytes <= size && size <= max_bytes;
}

void subject::evaluate(const seed_batch& seeds, std::span<const subject_key> keys,
                       std::span<std::uint64_t> values) const {
  const std::size_t count = seeds.count * keys.size();
  if (values.size() != count * spec_.value_words()) throw std::invalid_argument("one value for each seed and key");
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
  if (spec_.signs) read_signs(keys, values);
  const uint128 largest = spec_.largest_value();
  const bool is_wide = spec_.is_wide();
  if (largest == detail::low_mask<uint128>(is_wide ? 128 : 64)) return;
  for (std::size_t at = 0; at < count; ++at) {
    const uint128 value = value_at(values, at, is_wide);
    if (value <= largest) continue;
    throw subject_error(
        fmt::format("{} returned {} for key {}, outside the declared range 0 to {}; reduce the value, or correct "
                    "--out-bits or --range{}",
                    spec_.name, value, key_text(keys[at % keys.size()]), largest,
                    value == detail::low_mask(64) ? ". If its values are 1 and -1, give --signs instead" : ""));
  }
}

void subject::read_signs(std::span<const subject_key> keys, std::span<std::uint64_t> values) const {
  for (std::size_t at = 0; at < values.size(); ++at) {
    // A function that returns an int gives -1 in 32 bits.
    if (values[at] != 1 && values[at] != detail::low_mask(64) && values[at] != detail::low_mask(32)) {
      throw subject_error(fmt::format("{} returned {} for key {}, but --signs declares that every value is 1 or -1",
                                      spec_.name, static_cast<std::int64_t>(values[at]),
                                      key_text(keys[at % keys.size()])));
    }
    values[at] = values[at] >> 1 & 1;
  }
}

void subject::require_repeatable(std::span<const subject_key> keys) const {
  // An isolated subject's two processes take turns. In this order each sees a different seed first, which exposes
  // tables that are filled on the first call and then kept.
  const seed_batch first{.words = word_stream(0).fork("repeatable"), .count = 16};
  const seed_batch second{.words = first.words.fork(1), .count = first.count};
  const std::vector<subject_key> reversed(keys.rbegin(), keys.rend());
  const auto values_of = [this](const seed_batch& seeds, std::span<const subject_key> ordered) {
    std::vector<std::uint64_t> values(seeds.count * ordered.size() * spec_.value_words());
    evaluate(seeds, ordered, values);
    return values;
  };
  const auto first_before = values_of(first, keys);
  const auto second_before = values_of(second, keys);
  const auto second_after = values_of(second, reversed);
  const auto first_after = values_of(first, reversed);
  const bool wide = spec_.is_wide();
  for (std::size_t at = 0; at < first.count * keys.size(); ++at) {
    const std::size_t key = at % keys.size();
    const std::size_t mirrored = at - key + (keys.size() - 1 - key);
    if (value_at(first_before, at, wide) != value_at(first_after, mirrored, wide) ||
        value_at(second_before, at, wide) != value_at(second_after, mirrored, wide)) {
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
