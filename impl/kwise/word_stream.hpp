// The source of every random choice: ChaCha in counter mode.
//
// A GF(2)-linear generator such as mt19937 would plant the very dependencies that kwise looks for, and the standard
// distributions differ between compilers. This stream is the same everywhere, and two streams with different ids are
// unrelated, so work can be split without changing its results.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/per_cpu.hpp>
#include <random>
#include <string_view>

namespace kwise {

template <unsigned Rounds>
class chacha_stream {
 public:
  using key_type = std::array<std::uint64_t, 4>;

  KWISE_PER_CPU explicit chacha_stream(const key_type& key, std::uint64_t stream_id = 0)
      : key_(key), stream_id_(stream_id) {}
  KWISE_PER_CPU explicit chacha_stream(std::uint64_t seed, std::uint64_t stream_id = 0)
      : chacha_stream(key_type{seed, 0, 0, 0}, stream_id) {}

  /// A stream keyed with 256 bits from the operating system.
  KWISE_PER_CPU static chacha_stream from_entropy() {
    std::random_device device;
    key_type key{};
    for (std::uint64_t& word : key) word = std::uint64_t{device()} << 32 | device();
    return chacha_stream(key);
  }

  KWISE_PER_CPU std::uint64_t operator()() {
    if (next_word_ == buffered_words) refill();
    const std::size_t block = next_word_ / block_words;
    const std::size_t row = next_word_ % block_words * 2;
    ++next_word_;
    return rows_[row][block] | std::uint64_t{rows_[row + 1][block]} << 32;
  }

  /// An unrelated stream that depends on this one's key and id, and not on how much of it has been read.
  [[nodiscard]] KWISE_PER_CPU chacha_stream fork(std::uint64_t index) const {
    chacha_stream keys(key_, stream_id_);
    keys.next_block_ = fork_block;
    return chacha_stream(key_type{keys(), keys(), keys(), keys()}, index);
  }

  [[nodiscard]] KWISE_PER_CPU chacha_stream fork(std::string_view name) const {
    chacha_stream stream = fork(name.size());
    for (std::size_t at = 0; at < name.size(); at += 8) {
      std::uint64_t index = 0;
      for (const char byte : name.substr(at, 8)) index = index << 8 | static_cast<unsigned char>(byte);
      stream = stream.fork(index);
    }
    return stream;
  }

 private:
  static constexpr std::size_t parallel_blocks = 8;
  static constexpr std::size_t block_words = 8;
  static constexpr std::size_t buffered_words = parallel_blocks * block_words;
  static constexpr std::uint64_t fork_block = std::uint64_t{1} << 63;  // no reader gets this far

  // One state word of each of the parallel blocks. Its alignment depends on the compiler's flags, so no member has it.
  using row = std::uint32_t __attribute__((vector_size(4 * parallel_blocks)));

  KWISE_PER_CPU static void add_xor_rotate(row& sum, const row& addend, row& rotated, unsigned by) {
    sum += addend;
    rotated ^= sum;
    rotated = rotated << by | rotated >> (32 - by);
  }

  KWISE_PER_CPU static void quarter_round(row& a, row& b, row& c, row& d) {
    add_xor_rotate(a, b, d, 16);
    add_xor_rotate(c, d, b, 12);
    add_xor_rotate(a, b, d, 8);
    add_xor_rotate(c, d, b, 7);
  }

  [[gnu::noinline, gnu::flatten]] KWISE_PER_CPU void refill() {
    constexpr std::uint64_t expand_3 = 0x3320646e61707865;  // "expand 32-byte k"
    constexpr std::uint64_t byte_k = 0x6b20657479622d32;
    const std::array<std::uint64_t, 8> input{expand_3, byte_k,  key_[0],     key_[1],
                                             key_[2],  key_[3], next_block_, stream_id_};
    row start[16];
    for (std::size_t i = 0; i < 16; ++i) start[i] = row{} + static_cast<std::uint32_t>(input[i / 2] >> (i % 2 * 32));
    start[12] += row{0, 1, 2, 3, 4, 5, 6, 7};  // never carries: next_block_ is a multiple of 8
    row x[16];
    for (std::size_t i = 0; i < 16; ++i) x[i] = start[i];
    for (unsigned round = 0; round < Rounds; round += 2) {
      quarter_round(x[0], x[4], x[8], x[12]);
      quarter_round(x[1], x[5], x[9], x[13]);
      quarter_round(x[2], x[6], x[10], x[14]);
      quarter_round(x[3], x[7], x[11], x[15]);
      quarter_round(x[0], x[5], x[10], x[15]);
      quarter_round(x[1], x[6], x[11], x[12]);
      quarter_round(x[2], x[7], x[8], x[13]);
      quarter_round(x[3], x[4], x[9], x[14]);
    }
    for (std::size_t i = 0; i < 16; ++i) x[i] += start[i];
    __builtin_memcpy(rows_, x, sizeof rows_);
    next_block_ += parallel_blocks;
    next_word_ = 0;
  }

  std::uint32_t rows_[16][parallel_blocks]{};
  key_type key_;
  std::uint64_t stream_id_;
  std::uint64_t next_block_ = 0;
  std::size_t next_word_ = buffered_words;
};

using word_stream = chacha_stream<8>;

}  // namespace kwise
