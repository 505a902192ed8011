#include "bench/keys/key_file_text.hpp"

#include <fmt/format.h>

#include "baselines/subjects/subject.hpp"
#include "bench/keys/key_file.hpp"

namespace kwise {
namespace {

bool reads_back_as(const std::string& lines, const key_list& keys) {
  try {
    return parse_key_file(lines, "keys.txt", {})->keys() == keys;
  } catch (const input_error&) {
    return false;
  }
}

}  // namespace

key_file_text to_key_file(const key_list& keys) {
  std::string lines = std::visit([](const auto& list) { return fmt::format("{}\n", fmt::join(list, "\n")); }, keys);
  const auto* const strings = std::get_if<std::vector<std::string>>(&keys);
  if (strings == nullptr || reads_back_as(lines, keys)) return {std::move(lines)};
  lines.clear();
  for (const std::string& key : *strings) lines += (key.empty() ? "0x" : hex_of_bytes(key)) + '\n';
  const bool needs_flag = !reads_back_as(lines, keys);
  return {std::move(lines), needs_flag};
}

}  // namespace kwise
