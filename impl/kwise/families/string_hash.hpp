// Takes byte strings to integer keys, so that they can reach any family.
//
// A string of L bytes is cut into d = ceil(L / DigitBytes) little-endian digits, and
//   h(s) = digit1 b^d + ... + digitd b + L   (mod p),  for a uniform base b.
// Two distinct strings of at most L < p bytes differ by a non-zero polynomial of degree at most d (the constant term
// tells lengths apart), so they collide with probability at most d / p. For `string_hash` that is
// ceil(L / 7) / (2^61 - 1).
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/detail/mersenne_sums.hpp>
#include <kwise/family.hpp>
#include <kwise/fields/mersenne_field.hpp>
#include <string_view>
#include <type_traits>
#include <utility>

namespace kwise {

namespace detail::inline KWISE_CPU {
/// The little-endian number in 1 to 8 bytes, read without a loop and without going past them.
inline std::uint64_t load_short(const char* bytes, std::size_t size) {
  if (size >= 4) {
    return load_unaligned<std::uint32_t>(bytes) | std::uint64_t{load_unaligned<std::uint32_t>(bytes + size - 4)}
                                                      << (8 * (size - 4));
  }
  const auto byte_at = [bytes](std::size_t i) { return std::uint64_t{static_cast<unsigned char>(bytes[i])} << 8 * i; };
  return byte_at(0) | byte_at(size / 2) | byte_at(size - 1);
}
}  // namespace detail::inline KWISE_CPU

template <field Field, std::size_t DigitBytes>
class basic_string_hash {
  static_assert(Field::order == Field::characteristic && detail::high_word(Field::order) == 0);
  static_assert(DigitBytes >= 1 && uint128{1} << (8 * DigitBytes) <= Field::order, "a digit must be a field element");

 public:
  static constexpr std::uint64_t max_value = largest_word_in<Field>;

  KWISE_PER_CPU explicit constexpr basic_string_hash(Field base) : base_(base) {}

  template <word_source Source>
  KWISE_PER_CPU static basic_string_hash draw(Source& source) {
    return basic_string_hash(draw_element<Field>(source));
  }

  KWISE_PER_CPU std::uint64_t operator()(std::string_view bytes) const {
    detail::require_in_domain(bytes.size(), max_value);
    const Field length = Field::from_number(bytes.size());
    Field value;
    if constexpr (std::same_as<Field, mersenne61> && DigitBytes == 7) {
      if (bytes.size() > DigitBytes) return of_long_string(bytes);
    }
    for (; bytes.size() > DigitBytes; bytes.remove_prefix(DigitBytes)) {
      value = (value + digit(bytes.data(), DigitBytes)) * base_;
    }
    if (!bytes.empty()) value = (value + digit(bytes.data(), bytes.size())) * base_;
    return (value + length).number();
  }

  /// The same polynomial of other digits. `spell(take)` calls `take` with each, and the last is the constant term.
  template <class Spell>
  [[nodiscard]] KWISE_PER_CPU std::uint64_t of_digits(Spell spell) const {
    Field value;
    auto take = [&](std::uint64_t next) { value = value * base_ + Field::from_number(next); };
    spell(take);
    return value.number();
  }

  KWISE_PER_CPU friend bool operator==(const basic_string_hash&, const basic_string_hash&) = default;

 private:
  /// Reads whole words, and reduces the sum only as far as the next step needs.
  [[nodiscard]] KWISE_PER_CPU std::uint64_t of_long_string(std::string_view bytes) const {
    const std::uint64_t eight_bases = 8 * base_.number();
    const char* const last_word = bytes.data() + bytes.size() - 8;
    const char* next = bytes.data();
    std::uint64_t sum = 0;
    do {
      const std::uint64_t digit = detail::load_unaligned<std::uint64_t>(next) & detail::low_mask(56);
      sum = detail::product_mod_61(detail::fold_61(sum) + digit, eight_bases);
      next += 7;
    } while (next <= last_word);
    sum += detail::load_unaligned<std::uint64_t>(last_word) >> (8 * (next - last_word));
    return detail::residue_61(detail::product_mod_61(sum, eight_bases) + bytes.size());
  }

  KWISE_PER_CPU static Field digit(const char* bytes, std::size_t size) {
    return Field::from_number(detail::load_short(bytes, size));
  }

  Field base_;
};

using string_hash = basic_string_hash<mersenne61, 7>;

/// `Family` on byte strings too: a string is hashed to a key, which `Family` hashes again. Any k strings get the
/// family's guarantee unless two of them collide in the first step.
template <hash_function Family>
class with_strings : public Family {
 public:
  KWISE_PER_CPU with_strings(Family function, string_hash to_key) : Family(std::move(function)), to_key_(to_key) {}

  template <word_source Source>
  KWISE_PER_CPU static with_strings draw(Source& source, table_slots slots = {})
    requires drawable<Family>
  {
    static_assert(Family::spec().max_key >= string_hash::max_value, "this family's keys are too narrow for strings");
    const auto function = draw_for_table<Family>(source, slots.count);
    return {function, string_hash::draw(source)};
  }

  KWISE_PER_CPU static with_strings blank()
    requires requires { Family::blank(); }
  {
    return {Family::blank(), string_hash({})};
  }

  using Family::operator();
  KWISE_PER_CPU std::uint64_t operator()(std::string_view bytes) const { return Family::operator()(to_key_(bytes)); }

  /// The integer key that stands for `bytes`.
  [[nodiscard]] KWISE_PER_CPU std::uint64_t key_of(std::string_view bytes) const { return to_key_(bytes); }

  [[nodiscard]] KWISE_PER_CPU const string_hash& reduction() const { return to_key_; }

  // Without this, `Family`'s own comparison would apply and overlook the string hash.
  KWISE_PER_CPU friend bool operator==(const with_strings&, const with_strings&) = default;

 private:
  string_hash to_key_;
};

/// `Family` itself if it takes strings, else `with_strings<Family>`.
template <hash_function Family>
using string_capable = std::conditional_t<hashes_bytes<Family>, Family, with_strings<Family>>;

}  // namespace kwise
