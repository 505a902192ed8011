#include "bench/gate/listing.hpp"

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>
#include <optional>
#include <ranges>
#include <sstream>

#include "reports/gate/benchmark_documents.hpp"
#include "reports/gate/loose_json.hpp"
#include "support/row_reader.hpp"

namespace kwise {
namespace {

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// With one digit for each number, as process ids and times differ between runs.
std::string shape_of(std::string_view line) {
  std::string shape;
  for (const char letter : line) {
    const bool is_digit = std::isdigit(static_cast<unsigned char>(letter)) != 0;
    if (!is_digit || !shape.ends_with('0')) shape += is_digit ? '0' : letter;
  }
  return shape;
}

/// A program with a reporter of its own lists in that reporter's format, whatever the flags say.
std::optional<std::vector<std::string>> names_in_format(const std::string& listing) {
  std::vector<std::string> names;
  if (const std::size_t start = listing.find("{\n  \"benchmarks\": ["); start != std::string::npos) {
    const auto runs = detail::benchmark_documents(std::string_view(listing).substr(start), "the listing");
    for (const nlohmann::json& row : runs.front()["benchmarks"]) {
      if (row.contains("name") && row["name"].is_string())
        names.push_back(detail::original_bytes(row["name"].get<std::string>()));
    }
    return names;
  }
  const std::size_t header = listing.find("name\n\"");
  if (header == std::string::npos) return std::nullopt;
  for (const std::string& line : lines_of(listing.substr(header))) {
    if (line.size() > 2 && line.starts_with('"') && line.ends_with('"'))
      names.push_back(detail::text_cell{std::string_view(line).substr(1, line.size() - 2), true}.value());
  }
  return names;
}

/// The longest end of `line` that is a name, if any. It is likeliest to start at `guess`.
std::optional<std::string> name_that_ends(const std::string& line, std::size_t guess, std::ptrdiff_t usual_breaks,
                                          const listing_source& list) {
  const auto has_name_from = [&](std::size_t first, std::size_t last) {
    std::vector<std::string> ends;
    for (std::size_t start = first; start <= last; ++start) ends.push_back(line.substr(start));
    return std::ranges::count(list(exact_filter(ends)), '\n') > usual_breaks;
  };
  if (guess < line.size() && has_name_from(guess, guess)) return line.substr(guess);
  constexpr std::size_t longest_name = 150;  // all its ends must fit in one regular expression
  const std::size_t first = line.size() - std::min(line.size(), longest_name);
  if (!has_name_from(first, line.size() - 1)) return std::nullopt;
  const auto starts = std::views::iota(first, line.size() - 1);
  const auto found =
      std::ranges::partition_point(starts, [&](std::size_t start) { return !has_name_from(first, start); });
  return line.substr(*found);
}

}  // namespace

std::string exact_filter(std::span<const std::string> names) {
  constexpr std::string_view special = ".[\\()*+?{|^$";
  std::string filter = "^(";
  for (const std::string& name : names) {
    if (&name != names.data()) filter += '|';
    for (const char letter : name) {
      if (special.find(letter) != std::string_view::npos) filter += '\\';
      filter += letter;
    }
  }
  return filter + ")$";
}

std::vector<std::string> names_in_listing(const std::string& listing, const listing_source& list) {
  if (auto formatted = names_in_format(listing)) return *std::move(formatted);
  const std::string idle_output = list("^$");
  const std::vector<std::string> idle = lines_of(idle_output);
  std::vector<std::string> lines = lines_of(listing);

  // What it prints anyway is a banner, whose last line may run into the first name, and then a footer.
  std::size_t banner = 0;
  std::size_t footer = 0;
  const auto are_alike = [](const std::string& a, const std::string& b) { return shape_of(a) == shape_of(b); };
  const std::size_t most = std::min(idle.size(), lines.size());
  while (footer < most && are_alike(lines.rbegin()[std::ptrdiff_t(footer)], idle.rbegin()[std::ptrdiff_t(footer)]))
    ++footer;
  for (; banner + footer < most; ++banner) {
    std::string& line = lines[banner];
    if (line.empty() || are_alike(line, idle[banner])) continue;
    if (!idle[banner].starts_with(line[0])) break;
    const auto shared = static_cast<std::size_t>(std::ranges::mismatch(line, idle[banner]).in1 - line.begin());
    if (auto name = name_that_ends(line, shared, std::ranges::count(idle_output, '\n'), list)) {
      // Without the names, the footer's first line ran into the banner.
      const std::string opening = line.substr(0, line.size() - name->size());
      if (are_alike(opening + lines[lines.size() - footer - 1], idle[banner])) ++footer;
      line = *std::move(name);
      break;
    }
  }
  lines.resize(lines.size() - footer);
  lines.erase(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(banner));
  std::erase(lines, "");
  return lines;
}

}  // namespace kwise
