#include "bench/timing/registered_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "baselines/catalog/table_catalog.hpp"
#include "bench/timing/contender.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

/// A name stands in lists with commas, and in benchmarks' names with slashes.
bool is_plain_table_name(std::string_view name) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '-' || letter == '_';
  };
  return !name.empty() && name.front() != '-' && std::ranges::all_of(name, is_plain);
}

bool is_built_in_table_name(std::string_view name) {
  // "boost" is taken even in a build without it, so that results mean the same everywhere.
  return find_table(name) != nullptr || std::ranges::count(peer_catalog(), name, &peer_entry::name) != 0 ||
         name == "boost" || name == no_part;
}

std::string trait_in_words(const detail::code_trait& trait) {
  return trait.expansion == trait.macro ? fmt::format("without {}", trait.macro)
                                        : fmt::format("with {}={}", trait.macro, trait.expansion);
}

}  // namespace

std::vector<std::string> registered_table_names() {
  std::vector<std::string> names;
  for (const detail::registered_table& table : detail::table_registry()) {
    const auto refuse = [&table](std::string_view why) {
      throw input_error(
          fmt::format("the table name '{}' {}; choose another in its kwise::table_registration", table.name, why));
    };
    if (!is_plain_table_name(table.name)) refuse("must be of letters, digits, '_' and (not first) '-'");
    if (is_built_in_table_name(table.name)) refuse("is one of kwise's own");
    if (std::ranges::count(names, table.name) != 0) refuse("is registered twice");
    names.push_back(table.name);
  }
  return names;
}

const detail::registered_table* detail::find_registered_table(std::string_view name) {
  const auto found = std::ranges::find(table_registry(), name, &registered_table::name);
  return found == table_registry().end() ? nullptr : &*found;
}

void detail::require_flags_of_peers(const registered_table& table) {
  const auto [theirs, ours] =
      std::ranges::mismatch(table.compiled_as, traits_of_this_file, {}, &code_trait::expansion, &code_trait::expansion);
  if (theirs == table.compiled_as.end() || ours == traits_of_this_file.end()) return;
  throw input_error(fmt::format(
      "{} was compiled {} and its peers {}, so their times cannot be compared; build it with kwise's compiler and "
      "only the flags that kwise::command brings, or build kwise within your project, so that both get yours",
      table.name, trait_in_words(*theirs), trait_in_words(*ours)));
}

}  // namespace kwise
