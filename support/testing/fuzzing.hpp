// What the fuzz targets share. .ci/fuzz runs them under libFuzzer, and the tests run them on their kept inputs.
#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <optional>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>

#include "support/input_error.hpp"

namespace kwise {

/// A target fails by letting an exception escape.
inline void insist(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(std::string("it is false that ") + promise);
}

/// What `parse` gives, or nothing if it refuses with an `input_error`. Any other exception escapes.
template <class Parse>
auto unless_refused(Parse parse) -> std::optional<decltype(parse())> {
  try {
    return parse();
  } catch (const input_error& error) {
    insist(*error.what() != '\0', "a refusal gives a reason");
    return std::nullopt;
  }
}

/// A change that leaves JSON well formed, as few changes of bytes do: a line or a field goes, a line is repeated, or a
/// value becomes another of the file's, or an extreme one.
inline std::string mutated_json(std::string text, unsigned seed) {
  std::minstd_rand random(seed);
  const auto some_value = [&] {
    const std::size_t colon = text.find("\":", random() % (text.size() + 1));
    const std::size_t start = colon == std::string::npos ? text.size() : colon + 2;
    return std::pair(start, std::min(text.find_first_of(",}", start), text.size()) - start);
  };
  constexpr std::array extremes{"0",
                                "-1",
                                "1",
                                "2",
                                "64",
                                "0.5",
                                "1e308",
                                "-1e308",
                                "5e-324",
                                "18446744073709551615",
                                "\"\"",
                                "\"0x0\"",
                                "\"0xffffffffffffffff\"",
                                "\"</script>|\\n\"",
                                "true",
                                "false"};
  const auto [start, size] = some_value();
  const auto [other, other_size] = some_value();
  const std::size_t line = text.rfind('\n', start) + 1;
  const std::size_t line_size = std::min(text.find('\n', line), text.size()) + 1 - line;
  const std::size_t field = text.find_last_of(",{", start - 1) + 1;
  switch (random() % 6) {
    case 0: return text.erase(line, line_size);
    case 1: return text.insert(line, text.substr(line, line_size));
    case 2: return text.erase(field, start + size + 1 - field);
    case 3: return text.replace(start, size, text.substr(other, other_size));
    default: return text.replace(start, size, extremes[random() % extremes.size()]);
  }
}

/// Runs `target` on each file in `folder`. Gives a line for each failure, so nothing if all is well.
inline std::string failures_on_kept_inputs(void (*target)(std::string_view), const std::filesystem::path& folder) {
  std::string failures = std::filesystem::is_empty(folder) ? "there are no kept inputs" : "";
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::ifstream file(entry.path(), std::ios::binary);
    try {
      target(std::string(std::istreambuf_iterator<char>(file), {}));
    } catch (const std::exception& error) {
      failures += entry.path().string() + ": " + error.what() + '\n';
    }
  }
  return failures;
}

}  // namespace kwise
