#include "bench/probes/constant_parity.hpp"

#include <gmock/gmock.h>

#include <kwise/detail/worst_case/testing/every_outcome.hpp>
#include <kwise/families/polynomial.hpp>

namespace kwise {
namespace {

// poly3 over GF(2^8), with every linear coefficient: the estimator is then unbiased for every cost.
TEST(constant_parity, its_density_is_that_of_its_corrected_draws) {
  using byte_field = binary_field<8>;
  const auto images_of = [](std::uint64_t linear, std::uint64_t quadratic) {
    const polynomial<3, byte_field> function(
        {byte_field(), byte_field::from_number(linear), byte_field::from_number(quadratic)});
    std::vector<std::uint64_t> images{1, 2, 0x35, 0x80};
    for (std::uint64_t& image : images) image = left_aligned_value(function, image);
    return images;
  };
  constant_parity aimed{5};
  for (unsigned bit = 0; bit < 8; ++bit) aimed.unit_images.push_back(images_of(1U << bit, 0));

  for (const std::uint64_t quadratic : {0U, 1U, 0x53U}) {
    std::vector<double> odds(256);
    const auto corrected = [&](auto& source) {
      const std::uint64_t linear = source.below(256);
      return linear ^ aimed.correction(images_of(linear, quadratic), source);
    };
    detail::worst_case::for_each_outcome(corrected, [&](std::uint64_t linear, double share) { odds[linear] += share; });
    for (std::uint64_t linear = 0; linear < 256; ++linear) {
      ASSERT_NEAR(aimed.density(images_of(linear, quadratic)), odds[linear] * 256, 1e-9) << linear;
    }
  }
}

}  // namespace
}  // namespace kwise
