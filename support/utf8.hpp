// Bytes from users are not always UTF-8, and JSON, XML and HTML must be.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace kwise {

/// The length of the well-formed character that opens `text`, or 0 if there is none.
std::size_t utf8_character_length(std::string_view text);

/// `text` with U+FFFD for each byte that is no part of a character.
std::string valid_utf8(std::string_view text);

/// Control characters, which could move a terminal's cursor, become spaces. The result is valid UTF-8.
std::string printable(std::string_view text);

}  // namespace kwise
