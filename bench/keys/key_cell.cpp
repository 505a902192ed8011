#include "bench/keys/key_cell.hpp"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "support/numbers.hpp"
#include "support/utf8.hpp"

namespace kwise::detail {
namespace {

bool is_decimal_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_hex_digit(char letter) { return absl::ascii_isxdigit(static_cast<unsigned char>(letter)); }
bool has_hex_prefix(std::string_view cell) { return cell.starts_with("0x") || cell.starts_with("0X"); }

std::optional<std::uint64_t> digits_value(std::string_view digits, int base) {
  std::uint64_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto parsed = std::from_chars(digits.data(), end, value, base);
  if (parsed.ec != std::errc() || parsed.ptr != end) return std::nullopt;
  return value;
}

std::optional<std::uint64_t> decimal_value(std::string_view cell) {
  // "42.0" has been through a double, which is sure to have kept 15 digits. "42.000" may mean thousands.
  constexpr std::size_t exact_digits = 15;
  for (const std::string_view fraction : {".0", ".00"}) {
    if (cell.ends_with(fraction) && cell.size() - fraction.size() <= exact_digits) {
      return digits_value(cell.substr(0, cell.size() - fraction.size()), 10);
    }
  }
  return digits_value(cell, 10);
}

std::optional<std::uint64_t> ipv4_value(std::string_view cell) {
  std::uint64_t address = 0;
  for (int dots_left = 3; dots_left >= 0; --dots_left) {
    const std::size_t end = dots_left == 0 ? cell.size() : cell.find('.');
    const auto part = end <= 3 ? digits_value(cell.substr(0, end), 10) : std::nullopt;
    if (!part || *part > 255) return std::nullopt;
    address = address << 8 | *part;
    cell.remove_prefix(std::min(end + 1, cell.size()));
  }
  return address;
}

std::optional<written_integer> written_in(integer_notation notation, std::optional<std::uint64_t> value) {
  if (!value) return std::nullopt;
  return written_integer{*value, notation};
}

/// `cell` with the typographic minus, apostrophe and no-break spaces in their ASCII forms.
std::string with_plain_marks(std::string_view cell) {
  constexpr std::pair<std::string_view, char> marks[] = {
      {"\u2212", '-'}, {"\u2019", '\''}, {"\u00a0", ' '}, {"\u202f", ' '}, {"\u2009", ' '}};
  std::string plain;
  while (!cell.empty()) {
    const auto* mark = std::ranges::find_if(marks, [cell](const auto& each) { return cell.starts_with(each.first); });
    plain += mark == std::end(marks) ? cell[0] : mark->second;
    cell.remove_prefix(mark == std::end(marks) ? 1 : mark->first.size());
  }
  return plain;
}

}  // namespace

std::optional<written_integer> read_integer(std::string_view cell) {
  // Spreadsheets put an apostrophe before a number that they must not round.
  if (cell.starts_with('\'')) cell = cell.substr(1, cell.size() - (cell.size() > 1 && cell.ends_with('\'') ? 2 : 1));
  if (has_hex_prefix(cell)) return written_in(integer_notation::hexadecimal, digits_value(cell.substr(2), 16));
  if (cell.starts_with('-')) {
    const auto magnitude = decimal_value(cell.substr(1));
    if (!magnitude || *magnitude > std::uint64_t{1} << 63) return std::nullopt;
    return written_integer{0 - *magnitude, *magnitude == 0 ? integer_notation::decimal : integer_notation::negative};
  }
  if (const auto value = decimal_value(cell.substr(cell.starts_with('+') ? 1 : 0))) return written_integer{*value};
  return written_in(integer_notation::ipv4, ipv4_value(cell));
}

std::optional<written_integer> read_grouped_integer(std::string_view cell) {
  if (const auto integer = read_integer(cell)) return integer;
  std::string digits = with_plain_marks(cell);
  if (const std::size_t first = digits.find_first_of(",' _"); first != std::string::npos) {
    const char mark = digits[first];
    if (first == 0 || first > (digits[0] == '-' ? 4U : 3U) || (digits.size() - first) % 4 != 0) return std::nullopt;
    for (std::size_t i = first; i < digits.size(); ++i) {
      if ((i - first) % 4 == 0 ? digits[i] != mark : !is_decimal_digit(digits[i])) return std::nullopt;
    }
    std::erase(digits, mark);
  }
  return read_integer(digits);
}

std::optional<std::string> read_hex_bytes(std::string_view cell) {
  if (has_hex_prefix(cell)) cell.remove_prefix(2);
  std::string bytes;
  while (!cell.empty()) {
    if (!bytes.empty() && std::string_view(":- ").find(cell[0]) != std::string_view::npos) cell.remove_prefix(1);
    const auto byte = cell.size() >= 2 ? digits_value(cell.substr(0, 2), 16) : std::nullopt;
    if (!byte) return std::nullopt;
    bytes += static_cast<char>(*byte);
    cell.remove_prefix(2);
  }
  return bytes;
}

bool is_plain_hex(std::string_view cell) { return cell.size() % 2 == 0 && std::ranges::all_of(cell, is_hex_digit); }

bool looks_numeric(std::string_view cell) {
  if (cell.empty() || absl::ascii_isalpha(static_cast<unsigned char>(cell[0]))) return false;
  const std::string plain = with_plain_marks(cell);
  const auto unsigned_part = [](std::string_view number) {
    return number.substr(number.starts_with('-') || number.starts_with('+') ? 1 : 0);
  };
  const std::string_view number = unsigned_part(plain);
  if (has_hex_prefix(number)) return std::ranges::all_of(number.substr(2), is_hex_digit);
  const std::size_t end = number.find_first_not_of("0123456789.,'_ ");
  if (!has_digit(number.substr(0, end))) return false;
  if (end == std::string_view::npos) return true;
  const std::string_view exponent = unsigned_part(number.substr(end + 1));
  return (number[end] == 'e' || number[end] == 'E') && exponent.size() <= 3 && digits_value(exponent, 10);
}

bool has_digit(std::string_view cell) { return std::ranges::any_of(cell, is_decimal_digit); }

bool is_utf8(std::string_view cell) {
  return std::ranges::all_of(cell, [](unsigned char byte) { return byte < 0x80; }) || valid_utf8(cell) == cell;
}

std::string shown(std::string_view cell) {
  constexpr std::size_t longest = 40;
  const bool is_text = is_utf8(cell);
  std::string text = "'";
  for (const char letter : cell) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool continues_letter = is_text && (byte & 0xc0) == 0x80;
    if (text.size() > longest && !continues_letter) return text + "...'";
    const bool is_printable = byte < 0x80 ? absl::ascii_isprint(byte) : is_text;
    text += is_printable ? std::string(1, letter) : fmt::format("\\x{:02x}", byte);
  }
  return text + "'";
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_number(static_cast<double>(count), 1), noun, count == 1 ? "" : "s");
}

}  // namespace kwise::detail
