#include <gmock/gmock.h>

#include <kwise/families/carter_wegman.hpp>
#include <kwise/families/dot_product.hpp>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/families/thorup_zhang.hpp>
#include <string>

namespace kwise {
namespace {

template <hash_family Family>
void expect_domain_to_end_at(std::uint64_t max_key) {
  word_stream words(1);
  const Family function = Family::draw(words);
  EXPECT_EQ(function.spec().max_key, max_key);
  EXPECT_LE(function(max_key), function.spec().max_value);
  for (const std::uint64_t key : {max_key + 1, detail::low_mask(64)}) {
    try {
      ADD_FAILURE() << "key " << key << " got the value " << function(key);
    } catch (const std::domain_error& error) {
      EXPECT_THAT(error.what(), testing::HasSubstr(std::to_string(key)));
    }
  }
}

TEST(key_domain, a_key_outside_is_an_error_and_never_reduced) {
  expect_domain_to_end_at<basic_multiply_shift<32>>(0xffffffff);
  expect_domain_to_end_at<basic_multiply_add_shift<32, 32>>(0xffffffff);
  expect_domain_to_end_at<basic_carter_wegman<prime_field<17>, 6>>(16);
  expect_domain_to_end_at<basic_dot_product<prime_field<257>, 8, 3>>(0xffffff);
  expect_domain_to_end_at<polynomial<2, mersenne61>>(detail::low_mask(61) - 1);
  expect_domain_to_end_at<polynomial<2, binary_field<8>>>(255);
  expect_domain_to_end_at<basic_tabulation<simple_tabulation_scheme<4, 2>, 5>>(255);
  expect_domain_to_end_at<basic_tabulation<thorup_zhang_scheme<4, 2, 17>, 5>>(255);
}

}  // namespace
}  // namespace kwise
