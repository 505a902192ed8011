#include "support/input_error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>
#include <vector>

namespace kwise {
namespace {

std::size_t edit_distance(std::string_view typed, std::string_view name) {
  std::vector<std::size_t> row(name.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : typed) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < name.size(); ++j) {
      const bool same = std::tolower(static_cast<unsigned char>(letter)) == name[j];
      diagonal = std::exchange(row[j + 1], std::min({row[j] + 1, row[j + 1] + 1, diagonal + (same ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

input_error unknown_name(std::string_view kind, std::string_view name, std::span<const std::string> known) {
  const auto distance = [name](const std::string& candidate) {
    // An abbreviation is nearer than its many missing letters suggest.
    const bool abbreviates = name.size() >= 3 && candidate.find(name) != std::string::npos;
    return std::pair(!abbreviates, edit_distance(name, candidate));
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end()) return input_error(fmt::format("unknown {} '{}'", kind, name));
  return input_error(fmt::format("unknown {} '{}'; did you mean '{}'? The choices are: {}", kind, name, *nearest,
                                 fmt::join(known, ", ")));
}

}  // namespace kwise
