// What one cell of a key file can mean.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kwise::detail {

enum class integer_notation : std::uint8_t { decimal, negative, hexadecimal, ipv4 };

struct written_integer {
  std::uint64_t value = 0;  ///< in two's complement if negative
  integer_notation notation = integer_notation::decimal;
};

/// "42", "+42", "42.0", "-42", "0x2a" or "10.0.0.42", from -2^63 to 2^64 - 1.
std::optional<written_integer> read_integer(std::string_view cell);

/// Also "1,234,567" and the like, which only someone who expects integers should accept.
std::optional<written_integer> read_grouped_integer(std::string_view cell);

/// Pairs of hex digits, perhaps after "0x" or with ':', '-' or ' ' between them.
std::optional<std::string> read_hex_bytes(std::string_view cell);

/// An even number of hex digits and nothing else.
bool is_plain_hex(std::string_view cell);

/// Written as a number, whether or not it is an integer that fits: "1.23E+15", "1,234", "0x1ffffffffffffffff".
bool looks_numeric(std::string_view cell);

bool has_digit(std::string_view cell);
bool is_utf8(std::string_view cell);

/// The cell for a message: in quotes, cut short, and with no control characters.
std::string shown(std::string_view cell);

/// "1 key", "1,000 keys".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace kwise::detail
