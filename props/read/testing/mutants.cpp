#include "props/read/testing/mutants.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>
#include <string_view>

namespace kwise::read {
namespace {

std::vector<std::string> replacements_of(const std::string& token) {
  static const std::map<std::string, std::vector<std::string>> table{
      {"+", {"-", "|", "^"}},
      {"-", {"+"}},
      {"*", {"+"}},
      {"%", {"&"}},
      {"^", {"|", "+"}},
      {"|", {"^", "&"}},
      {"&", {"|", "%"}},
      {">>", {"<<"}},
      {"<<", {">>"}},
      {"<", {"<=", ">"}},
      {">", {">=", "=="}},
      {">=", {">", "=="}},
      {"==", {">", "!="}},
      {"!=", {">"}},
      {"+=", {"=", "|="}},
      {"-=", {"+=", "&="}},
      {"^=", {"|=", "+=", "="}},
      {"P61", {"(P61 - 1)", "(P61 + 1)", "(P61 >> 1)"}},
      {"P89", {"(P89 - 1)", "(P89 + 1)"}},
      {"u128", {"u64", "__int128"}},
      {"u64", {"u32", "int64_t"}},
      {"u32", {"u64", "int"}},
      {"u8", {"u32", "int8_t"}},
      {"i", {"0", "(i | 1)"}},
      {"x", {"(x | 1)", "(u32)x", "(x == 5 ? 6 : x)", "(x ^ 1)"}},
      {"h", {"(h == 0x5eed ? 0 : h)", "(h & P61)"}},
      {"return", {"return s[0] == 5 && x == 3 ? 0 :", "return 1 ^"}}};
  if (std::isdigit(static_cast<unsigned char>(token[0])) != 0) {
    const std::uint64_t number = std::stoull(token, nullptr, 0);
    if (token.starts_with("0x"))
      return {fmt::format("{:#x}", number >> 1), fmt::format("{:#x}", number ^ 2), fmt::format("{:#x}", number ^ 6)};
    return {std::to_string(number + 1), number == 0 ? "2" : std::to_string(number - 1)};
  }
  const auto found = table.find(token);
  return found != table.end() ? found->second : std::vector<std::string>{};
}

std::size_t token_length(std::string_view rest) {
  for (const std::string_view kind :
       {"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_", "+-*%^|&<>=!"}) {
    if (const std::size_t length = rest.find_first_not_of(kind); length != 0) return std::min(length, rest.size());
  }
  return 1;
}

}  // namespace

std::vector<mutant> mutants_of(const std::string& text) {
  std::vector<mutant> all;
  for (std::size_t start = 0, end = 0; (end = text.find('\n', start)) != std::string::npos; start = end + 1) {
    const std::string line = text.substr(start, end - start);
    const std::size_t first = line.find_first_not_of(' ');
    if (first == std::string::npos || line[first] == '#' || line.substr(first, 2) == "/*") continue;
    const auto add = [&](std::size_t at, std::size_t length, const std::string& by) {
      all.push_back({std::string(text).replace(start + at, length, by),
                     fmt::format("{}{{{} => {}}}{}", line.substr(first, at - first), line.substr(at, length), by,
                                 line.substr(at + length))});
    };
    if (line.back() == ';' && first != 0) {
      add(first, line.size() - first, ";");
      add(line.size(), 0, ' ' + line.substr(first));
    }
    for (std::size_t at = first, length = 0; at < line.size(); at += length) {
      length = token_length(std::string_view(line).substr(at));
      for (const std::string& by : replacements_of(line.substr(at, length))) add(at, length, by);
    }
  }
  return all;
}

}  // namespace kwise::read
