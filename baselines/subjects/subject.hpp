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

/// Rough nanoseconds, fixed by the kind of subject and never measured, so that budgets repeat exactly.
struct subject_cost {
  double draw = 50;
  double key = 10;
  double key_byte = 1;
};

struct subject_spec {
  static constexpr std::size_t longest_key = std::size_t{1} << 16;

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

  [[nodiscard]] uint128 range() const { return uint128{max_value} + 1; }
  [[nodiscard]] unsigned output_bits() const { return detail::bit_width(max_value); }
  [[nodiscard]] bool has_binary_range() const { return (max_value & (max_value + 1)) == 0; }
  [[nodiscard]] bool accepts(const subject_key& key) const;
};

class subject {
 public:
  virtual ~subject() = default;

  [[nodiscard]] const subject_spec& spec() const { return spec_; }

  /// values[d * keys.size() + i] is the value of keys[i] under seed d. The keys are all of one kind. Any number of
  /// threads may call this. Throws `subject_error` for a key outside the domain, and if the subject misbehaves.
  void evaluate(const seed_batch& seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const;

  /// Throws `subject_error` if the values of `keys` depend on anything but the seed and the key.
  void require_repeatable(std::span<const subject_key> keys) const;
  /// The same, for a few ordinary keys.
  void require_repeatable() const;

 protected:
  explicit subject(subject_spec spec) : spec_(std::move(spec)) {}

 private:
  virtual void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const = 0;

  subject_spec spec_;
};

namespace detail {
subject_error two_answers_error(std::string_view name, const subject_key& key);
}

}  // namespace kwise
