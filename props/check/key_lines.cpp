#include "props/check/key_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kwise::check::detail {
namespace {

constexpr std::size_t glance_bytes = 8;
constexpr std::size_t shown_bytes = 32;
constexpr std::size_t most_listed = 8;

std::vector<std::string_view> strings_among(std::span<const subject_key> keys) {
  std::vector<std::string_view> strings;
  for (const subject_key& key : keys) {
    if (const auto* const bytes = std::get_if<std::string>(&key)) strings.emplace_back(*bytes);
  }
  return strings;
}

std::size_t longest_of(std::span<const std::string_view> strings) {
  return strings.empty() ? 0 : std::ranges::max(strings, {}, &std::string_view::size).size();
}

std::vector<std::string> in_one_notation(std::span<const std::string_view> strings) {
  const auto is_plain = [](std::string_view bytes) {
    return std::ranges::all_of(bytes, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
  };
  const bool as_text = std::ranges::all_of(strings, is_plain);
  std::vector<std::string> texts;
  for (const std::string_view bytes : strings)
    texts.push_back(as_text ? fmt::format("\"{}\"", bytes) : fmt::format("bytes({})", hex_of_bytes(bytes)));
  return texts;
}

/// Among the bytes that all the strings have.
std::vector<std::size_t> differing_places(std::span<const std::string_view> strings) {
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at < std::ranges::min(strings, {}, &std::string_view::size).size(); ++at) {
    if (std::ranges::any_of(strings, [&](std::string_view bytes) { return bytes[at] != strings[0][at]; }))
      places.push_back(at);
  }
  return places;
}

std::vector<std::string> excerpts(std::span<const std::string_view> strings) {
  const std::vector<std::size_t> places = differing_places(strings);
  const std::size_t focus = places.empty() ? std::ranges::min(strings, {}, &std::string_view::size).size() : places[0];
  const std::size_t first = strings.size() == 1 ? 0 : focus - std::min(focus, glance_bytes);
  std::vector<std::string_view> parts;
  for (const std::string_view bytes : strings) parts.push_back(bytes.substr(first, shown_bytes));
  std::vector<std::string> lines = in_one_notation(parts);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool goes_on = first + parts[i].size() < strings[i].size();
    lines[i] = fmt::format("{}{}{} of {} bytes, shown from byte {}", first != 0 ? "..." : "", lines[i],
                           goes_on ? "..." : "", strings[i].size(), first);
  }
  return lines;
}

}  // namespace

std::vector<std::string> key_texts(std::span<const subject_key> keys) {
  std::vector<std::string> texts = in_one_notation(strings_among(keys));
  for (const subject_key& key : keys) {
    if (key.index() == 0) texts.push_back(key_text(key));
  }
  return texts;
}

std::vector<std::string> key_lines(std::span<const subject_key> keys) {
  const auto listed = keys.first(std::min(keys.size(), most_listed));
  const std::vector<std::string_view> strings = strings_among(listed);
  std::vector<std::string> lines = longest_of(strings) > shown_bytes ? excerpts(strings) : key_texts(listed);
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i] = fmt::format("x{} = {}", i + 1, lines[i]);
  if (listed.size() < keys.size()) {
    const std::string last = strings.empty() ? fmt::format(", up to x{} = {}", keys.size(), key_text(keys.back())) : "";
    lines.push_back(fmt::format("and {} more{} (--json lists them)", keys.size() - listed.size(), last));
  }
  if (longest_of(strings) > glance_bytes) return lines;
  return {fmt::format("{}", fmt::join(lines, ", "))};
}

std::string where_keys_differ(std::span<const subject_key> keys) {
  const std::vector<std::string_view> strings = strings_among(keys);
  if (strings.size() < 2 || longest_of(strings) <= glance_bytes) return "";
  const std::vector<std::size_t> places = differing_places(strings);
  std::vector<std::string> parts;
  if (std::ranges::any_of(strings, [&](std::string_view bytes) { return bytes.size() != strings[0].size(); }))
    parts.emplace_back("in length");
  if (places.size() > most_listed) {
    parts.push_back(fmt::format("in {} bytes, from byte {} to byte {}", places.size(), places[0], places.back()));
  } else if (!places.empty()) {
    parts.push_back(fmt::format("in byte{} {}", places.size() == 1 ? "" : "s", fmt::join(places, ", ")));
  }
  return fmt::format("{}{}", fmt::join(parts, ", and "), places.empty() ? " alone" : ", counting from 0");
}

}  // namespace kwise::check::detail
