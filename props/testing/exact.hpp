#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <cstdint>

namespace kwise {

// Without expression templates, which assertion macros cannot print and which are slow to compile.
using exact_integer =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using exact_ratio =
    boost::multiprecision::number<boost::multiprecision::cpp_rational_backend, boost::multiprecision::et_off>;

inline exact_ratio exact_share(std::uint64_t part, std::uint64_t whole) { return exact_ratio(part) / whole; }

}  // namespace kwise
