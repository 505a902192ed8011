// Numbers as people type and read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace kwise {

/// "4096", "0x1000", "2^12" or "4k" (k, M and G are powers of 1024). `what` names the flag in the error.
std::uint64_t parse_count(std::string_view text, std::string_view what);

/// A finite number: "0.75", "3/4" or "75%".
double parse_real(std::string_view text, std::string_view what);

/// At least `digits` significant digits: 0.0123, 1.50, 428, 12,345.
std::string format_number(double value, int digits = 3);

/// "2^20" for a power of two from 2^8 up, else as `format_number` gives a whole number.
std::string format_size(double count);

/// "48 KiB", "1.5 GiB".
std::string format_bytes(double bytes);

}  // namespace kwise
