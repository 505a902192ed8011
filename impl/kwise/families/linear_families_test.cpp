// The families of one or two products at full size, against big integers.
#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>
#include <kwise/families/carter_wegman.hpp>
#include <kwise/families/dot_product.hpp>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/multiply_shift.hpp>

namespace kwise {
namespace {

using boost::multiprecision::cpp_int;

cpp_int two_to(unsigned exponent) { return cpp_int(1) << exponent; }

cpp_int next_two_words(word_stream& words) {
  const std::uint64_t low = words();
  return cpp_int(words()) << 64 | low;
}

/// `formula(words, x)` reads the parameters from the words that the family was drawn from.
template <hash_family Family>
void expect_formula(cpp_int (*formula)(word_stream words, const cpp_int& x)) {
  constexpr std::uint64_t top = detail::low_mask(64);
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    word_stream words(seed);
    const Family function = Family::draw(words);
    const std::array<std::uint64_t, 8> keys{0, 1, top >> 32, (top >> 32) + 1, top >> 3, top / 2 + 1, top, words()};
    for (const std::uint64_t key : keys) {
      ASSERT_EQ(function(key), formula(word_stream(seed), key)) << "seed " << seed << ", key " << key;
    }
  }
}

TEST(multiply_shift, a_drawn_function_is_the_documented_formula) {
  expect_formula<multiply_shift>(
      [](word_stream words, const cpp_int& x) -> cpp_int { return (2 * cpp_int(words()) + 1) * x % two_to(64); });
}

TEST(multiply_add_shift, a_drawn_function_is_the_documented_formula) {
  expect_formula<multiply_add_shift>([](word_stream words, const cpp_int& x) -> cpp_int {
    const cpp_int a = next_two_words(words);
    return (a * x + next_two_words(words)) % two_to(128) / two_to(64);
  });
}

TEST(carter_wegman, a_drawn_function_is_the_documented_formula) {
  expect_formula<carter_wegman>([](word_stream words, const cpp_int& x) -> cpp_int {
    const cpp_int a = 1 + next_two_words(words) % two_to(89);
    const cpp_int b = next_two_words(words) % two_to(89);
    return (a * x + b) % (two_to(89) - 1) % two_to(64);
  });
}

TEST(dot_product, a_drawn_function_is_the_documented_formula) {
  expect_formula<dot_product>([](word_stream words, const cpp_int& x) -> cpp_int {
    const std::uint64_t prime = detail::low_mask(61);
    const cpp_int low = draw_below(words, prime) * (x % two_to(32));
    return (low + draw_below(words, prime) * (x / two_to(32))) % prime;
  });
}

}  // namespace
}  // namespace kwise
