// The user's own keys. docs/reference/keys.md says what is read and what is guessed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "bench/keys/key_set.hpp"

namespace kwise {

inline constexpr std::uint64_t max_key_file_bytes = std::uint64_t{2} << 30;
/// Lower, because a stream that is too long shows it only once it has been read.
inline constexpr std::uint64_t max_key_stream_bytes = std::uint64_t{512} << 20;

enum class key_type : std::uint8_t {
  integer,  ///< decimal, 0x, negative or IPv4
  text,
  hex,   ///< byte strings in hex
  sosd,  ///< binary: a 64-bit count, then the values
};

/// "int", "text", "hex" or "sosd".
key_type parse_key_type(std::string_view name);

/// What is left out is guessed where that is safe, and is an error where it is not.
struct key_file_options {
  std::optional<key_type> type;
  std::optional<std::string> column;  ///< a name from the header, or a number from 1
};

/// A fixed list of keys. `take` gives its first ones, with the next ones as absent keys, and derives more if
/// those run out.
class key_file final : public key_source {
 public:
  /// Drops repeated keys. `format` says how they were read: "decimal integers, from column 2".
  key_file(std::string name, key_list keys, std::string format);

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] bool has_strings() const override;
  [[nodiscard]] std::optional<std::size_t> size() const override;
  [[nodiscard]] any_keys take(std::size_t count, std::uint64_t max_key, word_stream words) const override;
  [[nodiscard]] key_list take_stored(std::size_t count, std::uint64_t max_key, word_stream words) const override;
  void require_fit(std::size_t count, std::uint64_t max_key, word_stream words) const override;

  /// All the keys, in order of first appearance.
  [[nodiscard]] const key_list& keys() const { return keys_; }
  [[nodiscard]] std::size_t duplicates() const { return duplicates_; }

  /// "ids.csv: 1,000 keys, read as decimal integers, from column 2; 3 duplicates dropped"
  [[nodiscard]] std::string description() const;

 private:
  std::string name_;
  key_list keys_;
  std::string format_;
  std::size_t duplicates_ = 0;
};

/// Throws `input_error`, naming the line and the flag that settles it, if `bytes` are damaged or ambiguous.
std::shared_ptr<const key_file> parse_key_file(std::string bytes, std::string name, const key_file_options& options);

/// Reads a file, or standard input for "-".
std::shared_ptr<const key_file> read_key_file(const std::filesystem::path& path, const key_file_options& options);

}  // namespace kwise
