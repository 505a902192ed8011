#include "bench/keys/real_keys.hpp"

#include <fmt/format.h>

#include "support/files.hpp"

namespace kwise::detail {
namespace {

std::string read_packaged(const std::filesystem::path& path, std::string_view keys, std::string_view package) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
    throw input_error(fmt::format("the keys '{}' come from {}, which is missing; install the package {}", keys,
                                  path.string(), package));
  }
  return read_bytes(path, max_key_file_bytes);
}

}  // namespace

std::shared_ptr<const key_file> word_keys(const std::filesystem::path& word_list) {
  return parse_key_file(read_packaged(word_list, "words", "wamerican"), "words", {.type = key_type::text});
}

std::shared_ptr<const key_file> mac_keys(const std::filesystem::path& oui_csv) {
  const auto prefixes =
      parse_key_file(read_packaged(oui_csv, "macs", "ieee-data"), oui_csv.string(), {key_type::hex, "Assignment"});
  std::vector<std::uint64_t> keys;
  for (const std::string& prefix : std::get<std::vector<std::string>>(prefixes->keys())) {
    std::uint64_t& key = keys.emplace_back();
    for (const char byte : prefix) key = key << 8 | static_cast<unsigned char>(byte);
  }
  return std::make_shared<key_file>("macs", std::move(keys), "24-bit integers");
}

}  // namespace kwise::detail
