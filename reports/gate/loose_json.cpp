#include "reports/gate/loose_json.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <vector>

#include "support/utf8.hpp"

namespace kwise::detail {
namespace {

/// Byte b stands as U+10F000 + b, which in UTF-8 is this and two bytes more.
constexpr std::string_view stand_in_prefix = "\xf4\x8f";

void append_stand_in(std::string& text, unsigned char byte) {
  text += stand_in_prefix;
  text += static_cast<char>(0x80 | byte >> 6);
  text += static_cast<char>(0x80 | (byte & 0x3f));
}

bool opens_with_stand_in(std::string_view text) {
  return text.size() >= 4 && text.starts_with(stand_in_prefix) && (text[2] & 0xfc) == 0x80;
}

bool opens_with_escape(std::string_view text) {
  const auto is_hex = [](char letter) { return std::isxdigit(static_cast<unsigned char>(letter)) != 0; };
  if (text.size() >= 6 && text[1] == 'u') return std::ranges::all_of(text.substr(2, 4), is_hex);
  return text.size() >= 2 && std::string_view("\"\\/bfnrt").find(text[1]) != std::string_view::npos;
}

/// Takes the string that opens `rest`, and gives what is between its quotes.
std::string take_string(std::string_view& rest) {
  std::size_t end = 1;
  bool is_escaped = true;
  for (; end < rest.size() && rest[end] != '"'; ++end) {
    if (rest[end] == '\\') is_escaped &= opens_with_escape(rest.substr(end++));
  }
  std::string inside = stand_in_bytes(rest.substr(1, end - 1));
  rest.remove_prefix(std::min(end + 1, rest.size()));
  if (is_escaped) return inside;
  // One bad escape shows that the writer escaped nothing, so that "\new" has no line break in it either.
  std::string escaped;
  for (const char letter : inside) {
    if (letter == '\\' || letter == '"') escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

/// The lower-case spellings are printf's, which older releases use.
std::size_t non_finite_length(std::string_view text) {
  constexpr std::array<std::string_view, 4> spellings{"NaN", "Infinity", "nan", "inf"};
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  for (const std::string_view spelling : spellings) {
    if (text.substr(sign).starts_with(spelling)) return sign + spelling.size();
  }
  return 0;
}

}  // namespace

std::string stand_in_bytes(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const auto byte = static_cast<unsigned char>(bytes[0]);
    const std::size_t length = byte < ' ' || opens_with_stand_in(bytes) ? 0 : utf8_character_length(bytes);
    if (length == 0) append_stand_in(text, byte);
    text += bytes.substr(0, length);
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

std::optional<std::string> take_strict_json(std::string_view& text) {
  constexpr std::size_t deepest = 64;
  std::vector<std::set<std::string>> keys_by_depth;
  std::string strict;
  while (!text.empty() && (strict.empty() || !keys_by_depth.empty())) {
    const char next = text[0];
    if (next == '"') {
      std::string inside = take_string(text);
      const bool is_key = text.starts_with(':') && !keys_by_depth.empty();
      if (is_key && !keys_by_depth.back().insert(inside).second) append_stand_in(inside, repeated_key_mark);
      strict += '"' + inside + '"';
    } else if (const std::size_t length = next == ' ' ? 0 : non_finite_length(text); length > 0) {
      strict += "null";
      text.remove_prefix(length);
    } else {
      if (next == '[' || next == '{') keys_by_depth.emplace_back();
      if (keys_by_depth.size() > deepest) return std::nullopt;
      if ((next == ']' || next == '}') && !keys_by_depth.empty()) keys_by_depth.pop_back();
      strict += next == '\0' ? '?' : next;  // the parser would take a zero byte for the end
      text.remove_prefix(1);
    }
  }
  return strict;
}

std::string original_bytes(std::string_view parsed) {
  std::string bytes;
  while (!parsed.empty()) {
    const bool stands_in = opens_with_stand_in(parsed);
    bytes += stands_in ? static_cast<char>((parsed[2] & 3) << 6 | (parsed[3] & 0x3f)) : parsed[0];
    parsed.remove_prefix(stands_in ? 4 : 1);
  }
  return bytes;
}

}  // namespace kwise::detail
