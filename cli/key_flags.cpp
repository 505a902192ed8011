#include "cli/key_flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "bench/keys/key_file.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

bool key_file_exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

/// A generator's name means the generator, whatever files lie around.
bool means_key_file(const std::string& value) {
  if (names_generated_keys(value)) return false;
  return value == "-" || value.find_first_of("./") != std::string::npos || key_file_exists(value);
}

/// Each name once. A file's name may hold a comma.
std::vector<std::string> distinct_key_names(const std::vector<std::string>& values) {
  std::vector<std::string> names;
  for (const std::string& value : values) {
    for (const std::string& name : key_file_exists(value) ? std::vector{value} : split_at_commas({value})) {
      if (std::ranges::find(names, name) == names.end()) names.push_back(name);
    }
  }
  return names;
}

std::shared_ptr<const key_source> open_keys(const std::string& name, const key_file_options& options,
                                            std::ostream& err) {
  if (means_key_file(name)) {
    const auto file = read_key_file(name, options);
    err << file->description() << '\n';
    return file;
  }
  if (std::error_code ignored; std::filesystem::is_regular_file(name, ignored)) {
    err << fmt::format("'{0}' is taken as the built-in keys; write ./{0} for the file of that name\n", name);
  }
  return generated_keys(name);
}

}  // namespace

std::vector<flag> key_flags::flags(const std::string& purpose) {
  return {
      {"--keys", "KEYS",
       purpose + ": a name from 'kwise list' such as dense or stride:N, a file, or - for standard input", &keys_},
      {"--key-type", "TYPE", "How to read a key file: int, text, hex or sosd (guessed where that is safe)", &type_},
      {"--column", "COLUMN", "The column of a key file: a name from its header, or a number from 1", &column_},
  };
}

std::vector<std::shared_ptr<const key_source>> key_flags::sources(std::ostream& err) const {
  key_file_options options{.column = column_};
  if (type_) options.type = parse_key_type(*type_);
  const std::vector<std::string> names = distinct_key_names(keys_);
  std::vector<std::shared_ptr<const key_source>> opened;
  for (const std::string& name : names) {
    auto keys = open_keys(name, options, err);
    if (std::ranges::any_of(opened, [&](const auto& other) { return other->name() == keys->name(); })) {
      throw input_error(fmt::format("two key sets would both be labelled '{}'; rename or drop one", keys->name()));
    }
    opened.push_back(std::move(keys));
  }
  if ((type_ || column_) && std::ranges::none_of(names, means_key_file)) {
    throw input_error(fmt::format("{} says how to read a key file; give one with --keys FILE, or leave the flag out",
                                  type_ ? "--key-type" : "--column"));
  }
  return opened;
}

std::shared_ptr<const key_source> key_flags::source(std::ostream& err) const {
  if (distinct_key_names(keys_).size() > 1) throw input_error("this command takes one key set; give --keys only one");
  const auto opened = sources(err);
  return opened.empty() ? nullptr : opened[0];
}

}  // namespace kwise::cli
