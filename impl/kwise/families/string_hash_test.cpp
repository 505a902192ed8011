#include <gtest/gtest.h>

#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/string_hash.hpp>
#include <kwise/families/string_polynomial.hpp>
#include <kwise/fields/prime_field.hpp>
#include <string>
#include <vector>

namespace kwise {
namespace {

using boost::multiprecision::cpp_int;

cpp_int number_in_base(std::string_view low_first, std::uint64_t base) {
  cpp_int number = 0;
  for (std::size_t i = low_first.size(); i-- > 0;) number = number * base + static_cast<unsigned char>(low_first[i]);
  return number;
}

TEST(string_hash, is_the_documented_polynomial_at_every_length) {
  constexpr std::uint64_t prime = detail::low_mask(61);
  word_stream words(5);
  for (std::size_t length = 0; length <= 50; ++length) {
    for (const std::uint64_t base : {draw_below(words, prime), prime - 1}) {
      // No spare capacity, so that a sanitizer sees any read past the end.
      std::vector<char> bytes(length);
      for (char& byte : bytes) byte = static_cast<char>(base == prime - 1 ? 0xff : words());
      const std::string_view text(bytes.data(), length);
      cpp_int value = 0;
      for (std::size_t at = 0; at < length; at += 7) value = (value + number_in_base(text.substr(at, 7), 256)) * base;
      EXPECT_EQ(string_hash(mersenne61::from_number(base))(text), cpp_int((value + length) % prime)) << length;
      EXPECT_EQ(string_polynomial(mersenne61::from_number(base))(text), cpp_int(number_in_base(text, base) % prime));
    }
  }
}

TEST(string_hash, tells_the_thue_morse_word_from_its_complement) {
  std::string word;
  std::string complement;
  for (unsigned i = 0; i < 1024; ++i) {
    word += "ab"[std::popcount(i) % 2];
    complement += "ba"[std::popcount(i) % 2];
  }
  word_stream words(6);
  for (int draw = 0; draw < 50; ++draw) {
    // The bound gives these 100 comparisons a false-alarm rate below 1e-13.
    const auto hash = string_hash::draw(words);
    const auto by_bytes = string_polynomial::draw(words);
    EXPECT_NE(hash(word), hash(complement));
    EXPECT_NE(by_bytes(word), by_bytes(complement));
  }
}

TEST(string_hash, refuses_a_length_or_a_byte_that_is_no_field_element) {
  const basic_string_hash<prime_field<257>, 1> hash(prime_field<257>::from_number(3));
  EXPECT_EQ(hash(std::string(256, '\0')), 256U);
  EXPECT_THROW(hash(std::string(257, '\0')), std::domain_error);
  EXPECT_THROW(basic_string_polynomial(prime_field<97>())("a"), std::domain_error);
}

TEST(with_strings, hashes_the_key_of_a_string_and_leaves_integers_alone) {
  word_stream words(7);
  word_stream same_words = words;
  const auto function = with_strings<multiply_shift>::draw(words);
  const auto plain = multiply_shift::draw(same_words);
  const auto to_key = string_hash::draw(same_words);
  EXPECT_EQ(function(12345), plain(12345));
  EXPECT_EQ(function.key_of("text"), to_key("text"));
  EXPECT_EQ(function("text"), plain(to_key("text")));
}

TEST(with_strings, functions_that_differ_only_on_strings_are_unequal) {
  const auto with_base = [](unsigned base) {
    return with_strings(multiply_shift(3), string_hash(mersenne61::from_number(base)));
  };
  EXPECT_TRUE(with_base(5) == with_base(5));
  EXPECT_FALSE(with_base(5) == with_base(6));
}

}  // namespace
}  // namespace kwise
