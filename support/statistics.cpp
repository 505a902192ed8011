#include "support/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace kwise {
namespace {

double size_of_nonempty(std::span<const double> sample) {
  if (sample.empty()) throw std::logic_error("a statistic of an empty sample");
  return static_cast<double>(sample.size());
}

// Long double differs between CPUs, and intervals of counts must not.
using in_doubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

double quantile(std::vector<double> sample, double q) {
  const double size = size_of_nonempty(sample);
  constexpr double rounding_allowance = 1e-9;  // 0.07 * 100 is a little over 7
  const auto rank = static_cast<std::ptrdiff_t>(std::clamp(std::ceil(q * size - rounding_allowance), 1.0, size));
  std::ranges::nth_element(sample, sample.begin() + rank - 1);
  return sample[static_cast<std::size_t>(rank - 1)];
}

estimate mean_of(std::span<const double> sample, double confidence) {
  const double size = size_of_nonempty(sample);
  const double mean = std::accumulate(sample.begin(), sample.end(), 0.0) / size;
  if (sample.size() < 2) return {mean};
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  const boost::math::students_t_distribution<double, in_doubles> student(size - 1);
  const double margin = boost::math::quantile(student, (1 + confidence) / 2) * std::sqrt(squares / (size - 1) / size);
  return {mean, interval{mean - margin, mean + margin, confidence}};
}

estimate median_of(std::vector<double> sample, double confidence) {
  const boost::math::binomial_distribution<double, in_doubles> below_median(size_of_nonempty(sample), 0.5);
  std::ranges::sort(sample);
  const std::size_t last = sample.size() - 1;
  estimate median{std::midpoint(sample[last / 2], sample[(last + 1) / 2])};
  // Dropping `trimmed` values at each end misses the median only if at most that many lie on one side of it.
  for (std::size_t trimmed = 0; 2 * trimmed < last; ++trimmed) {
    const double coverage = 1 - 2 * boost::math::cdf(below_median, static_cast<double>(trimmed));
    if (coverage < confidence) break;
    median.bounds = interval{sample[trimmed], sample[last - trimmed], coverage};
  }
  return median;
}

double geometric_mean(std::span<const double> sample) {
  double logs = 0;
  for (const double value : sample) logs += std::log(value);
  return std::exp(logs / size_of_nonempty(sample));
}

}  // namespace kwise
