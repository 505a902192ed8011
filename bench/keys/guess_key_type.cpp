#include "bench/keys/guess_key_type.hpp"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include "bench/keys/key_cell.hpp"

namespace kwise::detail {
namespace {

/// How many cells are of some sort, and the first of them.
struct sightings {
  std::size_t count = 0;
  std::size_t line = 0;
  std::string_view cell;

  void add(std::string_view seen, std::size_t on_line) {
    if (count++ > 0) return;
    cell = seen;
    line = on_line;
  }

  explicit operator bool() const { return count > 0; }
};

struct cell_census {
  std::size_t total = 0;
  sightings integers;
  sightings addresses;    ///< integers in IPv4 form
  sightings plain;        ///< integers in any other form
  sightings zero_padded;  ///< integers such as 0012
  sightings inexact;      ///< numbers that are not integers of 64 bits
  sightings words;        ///< not numbers at all
  sightings clear_hex;    ///< words such as 00d0ef
  sightings not_hex;
  sightings not_utf8;
  sightings several_lines;
  sightings last;

  void add(std::string_view cell, std::size_t line) {
    ++total;
    last = {1, line, cell};
    const bool is_hex = is_plain_hex(cell);
    if (!is_hex) not_hex.add(cell, line);
    if (const auto integer = read_integer(cell)) {
      integers.add(cell, line);
      (integer->notation == integer_notation::ipv4 ? addresses : plain).add(cell, line);
      if (is_hex && cell[0] == '0') zero_padded.add(cell, line);
    } else if (looks_numeric(cell)) {
      inexact.add(cell, line);
    } else {
      words.add(cell, line);
      if (is_hex && has_digit(cell)) clear_hex.add(cell, line);
      if (!is_utf8(cell)) not_utf8.add(cell, line);
    }
  }
};

input_error doubt_about(const key_column& column, const sightings& seen, std::string_view rest) {
  return column.file.error_at(seen.line, fmt::format("{} {}", shown(seen.cell), rest));
}

void require_clear_integers(const key_column& column, const cell_census& cells) {
  // Among this many hex ids, one would have a letter.
  constexpr std::size_t enough_to_rule_out_hex = 32;
  if (!cells.not_hex && cells.zero_padded && cells.total < enough_to_rule_out_hex) {
    throw doubt_about(column, cells.zero_padded,
                      "could be a decimal number or bytes in hex; say which with --key-type int or --key-type hex");
  }
  if (cells.addresses && cells.plain) {
    throw doubt_about(column, cells.addresses.count < cells.plain.count ? cells.addresses : cells.plain,
                      "is the odd one in a mix of IPv4 addresses and numbers; mend it, or pass --key-type int");
  }
}

void require_clear_text(const key_column& column, const cell_census& cells) {
  if (!cells.not_hex) {
    throw doubt_about(column, cells.words,
                      "could be text or bytes in hex; say which with --key-type text or --key-type hex");
  }
  if (2 * cells.clear_hex.count > cells.total) {
    throw doubt_about(column, cells.not_hex,
                      "is not bytes in hex, unlike most keys; mend it, or read all as text with --key-type text");
  }
  if (cells.integers.count >= cells.words.count) {
    throw doubt_about(column, cells.words,
                      fmt::format("is not a number, unlike line {}; mend it, or read all as text with --key-type text",
                                  cells.integers.line));
  }
  if (cells.integers) {
    throw doubt_about(column, cells.integers, "is a number among words; read all as text with --key-type text");
  }
  if (cells.not_utf8) {
    throw doubt_about(column, cells.not_utf8,
                      "is not UTF-8; save the file as UTF-8, or take its bytes as they are with --key-type text");
  }
  if (cells.several_lines && column.is_plain_list) {
    throw doubt_about(column, cells.several_lines,
                      "could be one quoted key or several lines; keep it whole with --column 1, or take each line "
                      "with --key-type text");
  }
  const std::string last = absl::AsciiStrToLower(std::string(cells.last.cell));
  if (column.has_neighbours && (last == "total" || last == "totals" || last == "grand total" || last == "sum")) {
    throw doubt_about(column, cells.last,
                      "could be a table's last line or a key; remove it, or keep it with --key-type text");
  }
  if (const auto& row = column.doubtful_header) {
    const std::string first = shown(row->at(column.index));
    throw column.file.error_at(
        row->line,
        fmt::format("{0} could be a header or a key; skip it with --column {0}, or keep it with --key-type text",
                    first));
  }
}

}  // namespace

key_type guess_key_type(const key_column& column) {
  cell_census cells;
  for_each_key(column, [&](const text_cell& cell, std::size_t line) {
    cells.add(cell.text, line);
    if (cell.quoted && cell.text.find('\n') != std::string_view::npos) cells.several_lines.add(cell.text, line);
  });
  if (cells.integers.count == cells.total) {
    require_clear_integers(column, cells);
    return key_type::integer;
  }
  // A rare letter among digits is likelier to be a slip than hex.
  if (!cells.not_hex && 10 * cells.clear_hex.count > cells.total) return key_type::hex;
  if (cells.inexact && 2 * cells.clear_hex.count <= cells.total) {
    const std::string_view cell = cells.inexact.cell;
    const bool may_be_bytes = !cells.not_hex || (cell.starts_with("0x") && read_hex_bytes(cell));
    const std::string_view fix = read_grouped_integer(cell) ? "pass --key-type int if it is one"
                                 : may_be_bytes             ? "pass --key-type hex if it is bytes in hex"
                                                            : "save the numbers with all their digits and no fraction";
    throw doubt_about(
        column, cells.inexact,
        fmt::format("is not plainly an integer of 64 bits; {}, or read all as text with --key-type text", fix));
  }
  require_clear_text(column, cells);
  return key_type::text;
}

}  // namespace kwise::detail
