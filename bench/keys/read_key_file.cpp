// From a file's bytes to its keys.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "bench/keys/guess_key_type.hpp"
#include "bench/keys/key_cell.hpp"
#include "bench/keys/key_column.hpp"
#include "bench/keys/key_file.hpp"
#include "support/files.hpp"
#include "support/memory_budget.hpp"

namespace kwise {
namespace {

using detail::shown;

struct keys_as_read {
  key_list keys;
  std::string format;
};

// What a key takes in the list and in the search for duplicates.
constexpr double bytes_per_integer = 32;
constexpr double bytes_per_string = 96;

constexpr std::size_t sosd_count_bytes = 8;

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) value = value << 8 | static_cast<unsigned char>(bytes[i]);
  return value;
}

/// The bytes to a value, if the count accounts for the whole file. No text does that: its first 8 bytes are too large.
std::optional<std::size_t> sosd_value_bytes(std::string_view bytes) {
  if (bytes.size() < sosd_count_bytes) return std::nullopt;
  const std::uint64_t count = little_endian(bytes.substr(0, sosd_count_bytes));
  const std::size_t rest = bytes.size() - sosd_count_bytes;
  for (const std::size_t width : {8U, 4U}) {
    if (rest % width == 0 && rest / width == count) return width;
  }
  return std::nullopt;
}

keys_as_read read_sosd(std::string_view bytes, std::string_view name, const key_file_options& options) {
  const std::optional<std::size_t> width = sosd_value_bytes(bytes);
  if (!width) {
    throw input_error(
        fmt::format("{} is cut short or is not in SOSD's format: its {} do not hold a 64-bit count and that many "
                    "values; copy it again, or choose another --key-type",
                    name, detail::counted(bytes.size(), "byte")));
  }
  if (options.column) throw input_error(fmt::format("{} is binary and has no columns; leave out --column", name));
  bytes.remove_prefix(sosd_count_bytes);
  const std::size_t count = bytes.size() / *width;
  require_memory(bytes_per_integer * static_cast<double>(count), name);
  std::vector<std::uint64_t> keys(count);
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = little_endian(bytes.substr(i * *width, *width));
  return {std::move(keys), fmt::format("{}-bit integers in SOSD's binary format", 8 * *width)};
}

keys_as_read read_integers(const detail::key_column& column, std::size_t lines) {
  constexpr std::array<std::string_view, 4> notation_names{
      "decimal integers", "negative integers (in two's complement)", "0x integers", "IPv4 addresses"};
  std::array<bool, notation_names.size()> uses{};
  std::array<std::size_t, 2> top_bit_line{};  // of an unsigned key, and of a negative one
  std::vector<std::uint64_t> keys;
  keys.reserve(lines);
  const auto skipped = for_each_key(column, [&](const detail::text_cell& cell, std::size_t line) {
    const auto integer = detail::read_grouped_integer(cell.text);
    if (!integer) {
      throw column.file.error_at(line, fmt::format("{} is not an integer from -2^63 to 2^64 - 1 written in full; mend "
                                                   "it, or pass --key-type text or --key-type hex",
                                                   shown(cell.text)));
    }
    if (integer->value >> 63 != 0) {
      top_bit_line[integer->notation == detail::integer_notation::negative ? 1 : 0] = line;
      if (const std::size_t other = std::ranges::min(top_bit_line); other > 0) {
        throw column.file.error_at(line, fmt::format("{} and line {} mix negative keys with keys from 2^63 up, which "
                                                     "64 bits cannot tell apart; pass --key-type text",
                                                     shown(cell.text), other));
      }
    }
    uses[static_cast<std::size_t>(integer->notation)] = true;
    keys.push_back(integer->value);
  });
  std::vector<std::string_view> used;
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (uses[i]) used.push_back(notation_names[i]);
  }
  return {std::move(keys), fmt::format("{}{}", fmt::join(used, " and "), describe(column, skipped))};
}

keys_as_read read_hex_strings(const detail::key_column& column, std::size_t lines) {
  std::vector<std::string> keys;
  keys.reserve(lines);
  const auto skipped = for_each_key(column, [&](const detail::text_cell& cell, std::size_t line) {
    std::optional<std::string> bytes = detail::read_hex_bytes(cell.text);
    if (!bytes) {
      throw column.file.error_at(
          line, fmt::format("{} is not pairs of hex digits; mend it, or pass --key-type text", shown(cell.text)));
    }
    keys.push_back(std::move(*bytes));
  });
  return {std::move(keys), "byte strings in hex" + describe(column, skipped)};
}

keys_as_read read_text_keys(const detail::key_column& column, std::size_t lines) {
  std::vector<std::string> keys;
  keys.reserve(lines);
  const auto skipped =
      for_each_key(column, [&](const detail::text_cell& cell, std::size_t /*line*/) { keys.push_back(cell.value()); });
  // Any line can be a key, so the first is shown: a header that was taken for one stands out.
  std::string format = column.syntax.separator == detail::row_syntax::no_separator ? "lines of text" : "text";
  if (!std::ranges::all_of(keys, detail::is_utf8)) format += " (not UTF-8)";
  format += describe(column, skipped);
  if (!keys.empty()) format += ", starting with " + shown(keys[0]);
  return {std::move(keys), std::move(format)};
}

void require_not_packed(std::string_view bytes, std::string_view name) {
  for (const std::string_view magic :
       {"\x1f\x8b", "PK\x03\x04", "\x28\xb5\x2f\xfd", "\xfd\x37zXZ", "\xd0\xcf\x11\xe0"}) {
    if (bytes.starts_with(magic)) {
      throw input_error(fmt::format("{} is compressed or is a workbook; unpack it, or save it as CSV", name));
    }
  }
}

void require_no_zero_byte(detail::file_text file) {
  const std::size_t zero = file.text.find('\0');
  if (zero == std::string_view::npos) return;
  throw file.error_at(static_cast<std::size_t>(std::ranges::count(file.text.substr(0, zero), '\n')) + 1,
                      "there is a zero byte, so this is binary or damaged; give UTF-8 text, or a whole file in SOSD's "
                      "format with --key-type sosd");
}

keys_as_read read_keys(std::string bytes, std::string_view name, const key_file_options& options) {
  if (options.type ? options.type == key_type::sosd : sosd_value_bytes(bytes).has_value()) {
    return read_sosd(bytes, name, options);
  }
  require_not_packed(bytes, name);
  std::string text = decode_text(std::move(bytes), name);
  detail::normalise_line_ends(text);
  require_no_zero_byte({name, text});
  const detail::key_column column = detail::find_key_column({name, text}, options);
  const key_type type = options.type ? *options.type : guess_key_type(column);
  const auto lines = static_cast<std::size_t>(std::ranges::count(text, '\n')) + 1;
  const double bytes_per_line = type == key_type::integer ? bytes_per_integer : bytes_per_string;
  require_memory(bytes_per_line * static_cast<double>(lines), name);
  if (type == key_type::integer) return read_integers(column, lines);
  return type == key_type::hex ? read_hex_strings(column, lines) : read_text_keys(column, lines);
}

}  // namespace

key_type parse_key_type(std::string_view name) {
  const std::array<std::string, 4> names{"int", "text", "hex", "sosd"};
  const auto* const found = std::ranges::find(names, name);
  if (found == names.end()) throw unknown_name("key type", name, names);
  return static_cast<key_type>(found - names.begin());
}

std::shared_ptr<const key_file> parse_key_file(std::string bytes, std::string name, const key_file_options& options) {
  keys_as_read read = read_keys(std::move(bytes), name, options);
  auto file = std::make_shared<key_file>(std::move(name), std::move(read.keys), std::move(read.format));
  if (file->size() == 0)
    throw input_error(fmt::format("{} holds no keys; give a file with a key on each line", file->name()));
  return file;
}

std::shared_ptr<const key_file> read_key_file(const std::filesystem::path& path, const key_file_options& options) {
  if (path == "-") return parse_key_file(read_bytes(path, max_key_stream_bytes), "stdin", options);
  std::error_code is_stream;
  const std::uintmax_t size = std::filesystem::file_size(path, is_stream);
  if (!is_stream && size <= max_key_file_bytes) require_memory(static_cast<double>(size), path.string());
  return parse_key_file(read_bytes(path, is_stream ? max_key_stream_bytes : max_key_file_bytes),
                        path.filename().string(), options);
}

}  // namespace kwise
