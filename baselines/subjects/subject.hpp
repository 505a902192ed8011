// A hash family as a black box: seeds and keys go in, values come out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/family.hpp>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>

namespace kwise {

/// A subject cannot be loaded, or has misbehaved. The message names the cause and the fix.
class subject_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An integer or a byte string.
using subject_key = std::variant<std::uint64_t, std::string>;

/// 17, 0x8000000000000000, "abc" or bytes(00ff). Long strings are abridged.
std::string key_text(const subject_key& key);
std::string hex_of_bytes(std::string_view bytes);

/// Which seeds to use: `count` draws from `words`, or the seeds numbered from `first_number` on.
struct seed_batch {
  word_stream words{0};
  std::size_t count = 1;
  std::optional<std::uint64_t> first_number;
};

/// The seeds of a subject, all equally likely.
struct seed_space {
  std::size_t words = 16;
  unsigned bits = 0;        ///< if not 0, only this many low bits are drawn
  std::uint64_t count = 0;  ///< if not 0, the one word is below this

  /// How many seeds there are, if that fits a word.
  [[nodiscard]] std::optional<std::uint64_t> size() const;
  [[nodiscard]] double entropy_bits() const;

  /// Writes the next seed of `batch` to `seed`, and advances the batch.
  void next(seed_batch& batch, std::span<std::uint64_t> seed) const;
};

/// The bits `first` to `end` - 1 of a value, where 0 is the lowest.
struct bit_field {
  unsigned first = 0;
  unsigned end = 64;

  [[nodiscard]] unsigned width() const { return end - first; }
  [[nodiscard]] uint128 of(uint128 value) const { return value >> first & detail::low_mask<uint128>(width()); }
  /// "0:16"
  [[nodiscard]] std::string text() const;

  friend bool operator==(const bit_field&, const bit_field&) = default;
};

/// Rough nanoseconds, fixed by the kind of subject and never measured, so that budgets repeat exactly.
struct subject_cost {
  double draw = 50;
  double key = 10;
  double key_byte = 1;
};

struct subject_spec {
  static constexpr std::size_t longest_key = std::size_t{1} << 16;
  static constexpr std::size_t state_bytes = std::size_t{1} << 20;  ///< that a set-up function may fill

  std::string name;
  claim claimed;
  bool takes_integers = true;
  bool takes_bytes = false;
  std::uint64_t max_key = detail::low_mask(64);
  std::size_t min_bytes = 0;
  std::size_t max_bytes = longest_key;
  std::uint64_t max_value = detail::low_mask(64);
  uint128 modulus = 0;        ///< if not 0, values are uniform mod this before they are reduced
  uint128 narrowed_from = 0;  ///< if not 0, values are scaled down from this range
  seed_space seeds;
  subject_cost cost;
  std::uint64_t max_value_high = 0;  ///< the high word of the largest value, whose low word is `max_value`
  bool signs = false;                ///< the function returns 1 or -1, which become the values 0 and 1
  bool has_setup = false;            ///< the hash receives the state that a set-up function makes of the seed
  std::optional<bit_field> bits;     ///< if present, the values are these bits of values up to `max_whole_value`
  uint128 max_whole_value = 0;

  [[nodiscard]] uint128 largest_value() const { return uint128{max_value_high} << 64 | max_value; }
  void set_largest_value(uint128 largest);
  /// 0 stands for 2^128.
  [[nodiscard]] uint128 range() const { return largest_value() + 1; }
  [[nodiscard]] double value_count() const { return static_cast<double>(largest_value()) + 1; }
  [[nodiscard]] unsigned output_bits() const { return detail::bit_width(largest_value()); }
  [[nodiscard]] bool has_binary_range() const { return (largest_value() & range()) == 0; }
  [[nodiscard]] bool is_wide() const { return max_value_high != 0; }
  [[nodiscard]] std::size_t value_words() const { return is_wide() ? 2 : 1; }
  [[nodiscard]] bool accepts(const subject_key& key) const;
};

class subject {
 public:
  virtual ~subject() = default;

  [[nodiscard]] const subject_spec& spec() const { return spec_; }

  /// Value d * keys.size() + i is that of keys[i] under seed d. A wide value takes two words, the low one first. The
  /// keys are all of one kind. Any number of threads may call this. Throws `subject_error` for a key outside the
  /// domain, and if the subject misbehaves.
  void evaluate(const seed_batch& seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const;

  /// Throws `subject_error` if the values of `keys` depend on anything but the seed and the key.
  void require_repeatable(std::span<const subject_key> keys) const;
  /// The same, for a few ordinary keys.
  void require_repeatable() const;

 protected:
  explicit subject(subject_spec spec) : spec_(std::move(spec)) {}

 private:
  virtual void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const = 0;

  void read_signs(std::span<const subject_key> keys, std::span<std::uint64_t> values) const;

  subject_spec spec_;
};

/// Value number `at` among those that `evaluate` wrote.
inline uint128 value_at(std::span<const std::uint64_t> values, std::size_t at, bool is_wide) {
  return is_wide ? uint128{values[2 * at + 1]} << 64 | values[2 * at] : values[at];
}

namespace detail {
subject_error two_answers_error(std::string_view name, const subject_key& key);
}

}  // namespace kwise
