// Key files. An input's first byte picks --key-type, its second --column and the file's name, and the rest is the file.
#pragma once

#include <fmt/format.h>

#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <set>

#include "bench/keys/key_cell.hpp"
#include "bench/keys/key_file.hpp"
#include "support/files.hpp"
#include "support/testing/fuzzing.hpp"

namespace kwise {

inline std::optional<key_list> keys_unless_refused(const std::string& bytes, const std::string& name,
                                                   const key_file_options& options) {
  return unless_refused([&] { return parse_key_file(bytes, name, options)->keys(); });
}

inline void insist_that_keys_read_back(const std::vector<std::uint64_t>& keys, bool /*are_text*/) {
  const std::string lines = fmt::format("{}", fmt::join(keys, "\n"));
  insist(keys_unless_refused(lines, "", {key_type::integer}) == key_list(keys), "integers read back");
}

inline void insist_that_keys_read_back(const std::vector<std::string>& keys, bool are_text) {
  std::string lines = are_text ? "key\n" : "";
  for (const std::string& key : keys) {
    lines += are_text ? "\"" : "0x";
    for (const char byte : key) {
      lines +=
          are_text ? std::string(byte == '"' ? 2 : 1, byte) : fmt::format("{:02x}", static_cast<unsigned char>(byte));
    }
    lines += are_text ? "\"\n" : "\n";
  }
  const key_file_options options = are_text ? key_file_options{key_type::text, "key"} : key_file_options{key_type::hex};
  insist(keys_unless_refused(lines, "", options) == key_list(keys), "strings read back");
}

/// The same text as another program would have saved it.
inline std::string saved_another_way(std::string_view text, std::size_t way) {
  std::string bytes;
  if (way == 0 || !detail::is_utf8(text)) {
    for (const char letter : text) bytes += letter == '\n' && !bytes.ends_with('\r') ? "\r\n" : std::string(1, letter);
    return "\ufeff" + bytes;
  }
  for (const char16_t unit : boost::locale::conv::utf_to_utf<char16_t>("\ufeff" + std::string(text))) {
    bytes += static_cast<char>(way == 1 ? unit : unit >> 8);
    bytes += static_cast<char>(way == 1 ? unit >> 8 : unit);
  }
  return bytes;
}

template <class Key>
void insist_on_distinct_keys(const key_set<Key>& keys, std::size_t count) {
  std::set<Key> distinct(keys.stored.begin(), keys.stored.end());
  distinct.insert(keys.absent.begin(), keys.absent.end());
  insist(keys.stored.size() == count && distinct.size() == 2 * count, "stored and absent keys are all distinct");
}

inline void fuzz_keys(std::string_view input) {
  if (input.size() < 2) return;
  const auto type = static_cast<unsigned char>(input[0] - '0') % 5U;
  const auto column = static_cast<unsigned char>(input[1] - '0') % 10U;
  key_file_options options;
  if (type != 0) options.type = static_cast<key_type>(type - 1);
  if (column % 5 != 0) options.column = std::array{"", "1", "2", "3", "id"}[column % 5];
  const std::string name = column < 5 ? "keys" : "keys.csv";
  const std::string bytes(input.substr(2));

  const auto parsed = unless_refused([&] { return parse_key_file(bytes, name, options); });
  if (!parsed) return;
  const key_file& file = **parsed;
  const std::string description = file.description();
  insist(std::ranges::none_of(description, [](unsigned char byte) { return byte < ' '; }), "the summary is one line");
  const auto was_read_as = [&](const char* format) { return description.find(format) < description.find('\''); };

  std::visit([&](const auto& keys) { insist_that_keys_read_back(keys, !was_read_as("in hex")); }, file.keys());
  std::visit([&](const auto& keys) { insist_on_distinct_keys(keys, *file.size()); },
             file.take(*file.size(), ~std::uint64_t{0}, word_stream(1)));
  if (was_read_as("SOSD")) return;
  insist(
      keys_unless_refused(saved_another_way(decode_text(bytes, name), bytes.size() % 3), name, options) == file.keys(),
      "the encoding and the line ends make no difference");
}

}  // namespace kwise
