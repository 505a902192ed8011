#include "reports/gate/loose_json.hpp"

#include <algorithm>
#include <array>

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

/// Moves the string that opens `rest`, with its quotes, to `strict`.
void move_string(std::string_view& rest, std::string& strict) {
  strict += '"';
  rest.remove_prefix(1);
  for (bool is_closed = false; !is_closed && !rest.empty();) {
    const auto byte = static_cast<unsigned char>(rest[0]);
    const std::size_t length = byte == '\\' ? std::min<std::size_t>(2, rest.size()) : utf8_character_length(rest);
    if (length == 0 || byte < ' ' || opens_with_stand_in(rest)) {
      append_stand_in(strict, byte);
      rest.remove_prefix(1);
    } else {
      strict += rest.substr(0, length);
      rest.remove_prefix(length);
    }
    is_closed = byte == '"';
  }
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

std::optional<std::string> strict_json(std::string_view text) {
  constexpr std::size_t deepest = 64;
  std::size_t depth = 0;
  std::string strict;
  strict.reserve(text.size());
  while (!text.empty()) {
    const char next = text[0];
    if (next == '"') {
      move_string(text, strict);
    } else if (const std::size_t length = next == ' ' ? 0 : non_finite_length(text); length > 0) {
      strict += "null";
      text.remove_prefix(length);
    } else {
      if ((next == '[' || next == '{') && ++depth > deepest) return std::nullopt;
      if ((next == ']' || next == '}') && depth > 0) --depth;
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
