#include "bench/keys/everyday_sequences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "support/input_error.hpp"

namespace kwise::detail {
namespace {

template <class KeyOf, class Key = std::invoke_result_t<KeyOf, std::uint64_t>>
key_sequence<Key> numbered(KeyOf key_of) {
  return [key_of, next = std::uint64_t{0}](std::span<Key> keys) mutable {
    for (Key& key : keys) key = key_of(next++);
  };
}

void require_room(bool has_room, const sequence_request& request) {
  if (has_room) return;
  throw input_error(
      fmt::format("this pattern overflows 64 bits within the {} keys needed; choose a smaller N or a smaller size",
                  request.length));
}

}  // namespace

key_sequence<std::uint64_t> progression_sequence(std::uint64_t first, uint128 step, const sequence_request& request) {
  require_room(request.length - 1 <= (UINT64_MAX - first) / step, request);
  return numbered([first, step = low_word(step)](std::uint64_t index) { return first + step * index; });
}

key_sequence<std::uint64_t> packed_sequence(unsigned fields, std::uint64_t field_bits,
                                            const sequence_request& request) {
  require_room(field_bits < 64 && (fields - 1) * field_bits < 64, request);
  const auto width = static_cast<unsigned>(field_bits);
  const unsigned side_bits = std::min(width, (bit_width(request.stored - 1) + fields - 1) / fields);
  const unsigned last_field = fields - 1;
  require_room(bit_width((request.length - 1) >> last_field * side_bits) + last_field * width <= 64, request);
  return numbered([=](std::uint64_t index) {
    std::uint64_t key = 0;
    for (unsigned field = 0; field < last_field; ++field, index >>= side_bits)
      key |= (index & low_mask(side_bits)) << field * width;
    return key | index << last_field * width;
  });
}

key_sequence<std::uint64_t> doubles_sequence(std::uint64_t divisor, const sequence_request& /*request*/) {
  return numbered([divisor](std::uint64_t index) {
    return std::bit_cast<std::uint64_t>(static_cast<double>(index) / static_cast<double>(divisor));
  });
}

key_sequence<std::uint64_t> swapped_sequence(const sequence_request& /*request*/) {
  return numbered([](std::uint64_t index) -> std::uint64_t { return __builtin_bswap64(index); });
}

key_sequence<std::uint64_t> digits_sequence(const sequence_request& request) {
  if (request.length > 100'000'000) throw input_error("eight digits make only 10^8 keys; choose a smaller size");
  return numbered([](std::uint64_t index) {
    std::uint64_t word = 0;
    for (int place = 0; place < 8; ++place, index /= 10) word = word << 8 | ('0' + index % 10);
    return word;
  });
}

key_sequence<std::string> text_sequence(std::string (*text_of)(std::uint64_t), const sequence_request& /*request*/) {
  return numbered(text_of);
}

std::string decimal_text(std::uint64_t number) { return std::to_string(number); }

std::string letters_text(std::uint64_t number) {
  std::string text;
  for (++number; number != 0; number = (number - 1) / 26) text += static_cast<char>('a' + (number - 1) % 26);
  std::ranges::reverse(text);
  return text;
}

std::string name_text(std::uint64_t number) { return fmt::format("user:{:08}", number); }

std::string url_text(std::uint64_t number) {
  return fmt::format("https://www.example.com/catalog/items?lang=en&id={}", number);
}

std::string path_text(std::uint64_t number) {
  return fmt::format("/var/lib/service/jobs/{:08}/output/latest/summary.json", number);
}

std::string uuid_text(std::uint64_t number) { return fmt::format("{:08x}-7c1e-11ef-9a4b-0242ac120002", number); }

std::string host_text(std::uint64_t number) {
  return fmt::format("{}.{}.{}.{}", 10 + (number >> 24), number >> 16 & 255, number >> 8 & 255, number & 255);
}

}  // namespace kwise::detail
