// Counts and reals as they are typed after a flag.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "support/numbers.hpp"
#include "support/testing/fuzzing.hpp"

namespace kwise {

/// The count by another route: the C library, in a type that holds every 64-bit number and cannot wrap.
inline long double count_by_the_c_library(const std::string& text) {
  if (text.starts_with("2^")) return std::exp2(std::strtold(text.c_str() + 2, nullptr));
  char* suffix = nullptr;
  const long double number = std::strtold(text.c_str(), &suffix);
  const std::size_t scale = *suffix == '\0' ? 0 : std::string_view("kKmMgG").find(*suffix) / 2 + 1;
  return std::ldexp(number, 10 * static_cast<int>(scale));
}

inline void fuzz_sizes(std::string_view input) {
  if (const auto count = unless_refused([&] { return parse_count(input, "--slots"); })) {
    insist(count_by_the_c_library(std::string(input)) == static_cast<long double>(*count), "the C library agrees");
    insist(parse_count(fmt::format("{}", *count), "") == *count, "a count reads back from decimal");
    insist(parse_count(fmt::format("{:#x}", *count), "") == *count, "a count reads back from hex");
    std::string shown = format_size(static_cast<double>(*count));
    std::erase(shown, ',');
    insist(*count >> 53 != 0 || parse_count(shown, "") == *count, "a count reads back as it is shown");
  }
  if (const auto real = unless_refused([&] { return parse_real(input, "--load"); })) {
    insist(std::isfinite(*real), "a real is finite");
    insist(parse_real(fmt::format("{}", *real), "") == *real, "a real reads back");
    std::string shown = format_number(*real);
    std::erase(shown, ',');
    insist(std::abs(std::strtold(shown.c_str(), nullptr) - *real) <= 0.00501L * std::abs(*real),
           "a real is shown to three digits");
  }
}

}  // namespace kwise
