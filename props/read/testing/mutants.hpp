// Small changes to a C text: the slips that people make, and faults that almost no input shows.
#pragma once

#include <string>
#include <vector>

namespace kwise::read {

struct mutant {
  std::string text;
  std::string line;  ///< the one that was changed, as it is now, with the change in braces
};

/// Each differs from `text` in one place. Some do not compile.
std::vector<mutant> mutants_of(const std::string& text);

}  // namespace kwise::read
