#include "support/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>

#include "support/input_error.hpp"

namespace kwise {
namespace {

template <class Number, class... Base>
std::optional<Number> whole_text_as(std::string_view text, Base... base) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base...);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::optional<std::uint64_t> shifted(std::optional<std::uint64_t> number, std::optional<std::uint64_t> bits) {
  if (!number || !bits || *bits >= 64 || *number > ~std::uint64_t{0} >> *bits) return std::nullopt;
  return *number << *bits;
}

std::optional<std::uint64_t> read_count(std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (text.starts_with("0x") || text.starts_with("0X")) return whole_text_as<std::uint64_t>(text.substr(2), 16);
  if (text.starts_with("2^")) return shifted(1, whole_text_as<std::uint64_t>(text.substr(2)));
  const auto last = static_cast<char>(std::tolower(static_cast<unsigned char>(text.back())));
  if (const std::size_t suffix = std::string_view("kmg").find(last); suffix != std::string_view::npos) {
    return shifted(whole_text_as<std::uint64_t>(text.substr(0, text.size() - 1)), 10 * (suffix + 1));
  }
  return whole_text_as<std::uint64_t>(text);
}

std::optional<double> quotient(std::optional<double> above, std::optional<double> below) {
  if (!above || !below || *below == 0) return std::nullopt;
  return *above / *below;
}

std::optional<double> read_real(std::string_view text) {
  if (text.ends_with('%')) return quotient(whole_text_as<double>(text.substr(0, text.size() - 1)), 100);
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    return quotient(whole_text_as<double>(text.substr(0, slash)), whole_text_as<double>(text.substr(slash + 1)));
  }
  return whole_text_as<double>(text);
}

std::string with_thousands(std::string digits) {
  const std::size_t first = digits.starts_with('-') ? 1 : 0;
  for (std::size_t end = std::min(digits.find('.'), digits.size()); end > first + 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return digits;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, std::string_view what) {
  if (const auto count = read_count(text)) return *count;
  throw input_error(
      fmt::format("{} must be a whole number from 0 to 2^64 - 1, such as 4096, 2^12 or 4k, not '{}'", what, text));
}

double parse_real(std::string_view text, std::string_view what) {
  if (const auto real = read_real(text); real && std::isfinite(*real)) return *real;
  throw input_error(fmt::format("{} must be a number such as 0.75, 3/4 or 75%, not '{}'", what, text));
}

std::string format_number(double value, int digits) {
  if (value == 0) return "0";
  if (!std::isfinite(value)) return fmt::format("{}", value);
  std::string scientific = fmt::format("{:.{}e}", value, digits - 1);
  const int exponent = std::stoi(scientific.substr(scientific.find('e') + 1));
  if (exponent < -4 || exponent >= 15) return scientific;
  return with_thousands(fmt::format("{:.{}f}", value, std::max(0, digits - 1 - exponent)));
}

std::string format_size(double count) {
  int exponent = 0;
  if (count >= 256 && std::frexp(count, &exponent) == 0.5) return fmt::format("2^{}", exponent - 1);
  return with_thousands(fmt::format("{:.0f}", count));
}

std::string format_bytes(double bytes) {
  constexpr std::array units{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  return fmt::format("{:.{}f} {}", bytes, bytes < 10 && bytes != std::floor(bytes) ? 1 : 0, units[unit]);
}

}  // namespace kwise
