// The ordinary families by name, at run time.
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
};

std::span<const family_entry> family_catalog();

/// Null if there is no such family.
const family_entry* find_family(std::string_view name);

std::vector<std::string> family_names();

}  // namespace kwise
