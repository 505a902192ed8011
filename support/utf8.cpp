#include "support/utf8.hpp"

#include <algorithm>
#include <boost/locale/utf.hpp>

namespace kwise {
namespace {

/// The control codes; the marks that break a line or reverse its text; and the two characters that XML forbids.
bool is_control(std::string_view character) {
  const auto is_between = [&](std::string_view first, std::string_view last) {
    return first <= character && character <= last;
  };
  return character < " " || is_between("\x7f", "\xc2\x9f") || is_between("\xe2\x80\xa8", "\xe2\x80\xae") ||
         is_between("\xe2\x81\xa6", "\xe2\x81\xa9") || is_between("\xef\xbf\xbe", "\xef\xbf\xbf");
}

}  // namespace

std::size_t utf8_character_length(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string_view::iterator end = text.begin();
  const utf::code_point decoded = utf::utf_traits<char>::decode(end, text.end());
  return decoded == utf::illegal || decoded == utf::incomplete ? 0 : static_cast<std::size_t>(end - text.begin());
}

std::string valid_utf8(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const std::size_t length = utf8_character_length(text);
    valid += length == 0 ? "\uFFFD" : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return valid;
}

std::string printable(std::string_view text) {
  const std::string valid = valid_utf8(text);
  std::string shown;
  for (std::string_view rest = valid; !rest.empty();) {
    const std::string_view character = rest.substr(0, utf8_character_length(rest));
    shown += is_control(character) ? " " : character;
    rest.remove_prefix(character.size());
  }
  return shown;
}

}  // namespace kwise
