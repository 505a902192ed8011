// The ordinary families and the everyday hashes by name, at run time.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "baselines/catalog/any_function.hpp"

namespace kwise {

struct family_entry {
  std::string name;
  std::string summary;
  family_spec spec;
  /// A function on integer keys and, if the family's keys are wide enough for the string hash, on strings.
  std::function<any_function(word_stream&)> draw;
  home_rule home;
  bool is_for_strings = false;  ///< it takes integers too, but is seldom given them

  /// A function whose top bits are a key's home among `slots` slots. For a low home that must be a power of two.
  [[nodiscard]] any_function draw_for_slots(word_stream& words, std::size_t slots) const {
    return draw(words).with_home_on_top(home, slots);
  }
};

/// The families of family_list.hpp, which every report covers.
std::span<const family_entry> family_catalog();

/// The hashes of everyday_list.hpp.
std::span<const family_entry> everyday_catalog();

/// Looks in both catalogs. Null if there is no such family.
const family_entry* find_family(std::string_view name);

/// Those of `family_catalog`, and those of both catalogs.
std::vector<std::string> family_names();
std::vector<std::string> all_family_names();

}  // namespace kwise
