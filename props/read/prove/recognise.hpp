// Which known family a function on integer keys is, or almost is. docs/internals/reader-method.md has the argument.
#pragma once

#include "props/read/prove/defect.hpp"

namespace kwise::read {

struct recognition {
  /// If it has no obstacle, the graph is that family on every input, and no hazard can occur. It refers to the graph.
  std::optional<family_match> match;
  std::optional<defect> flaw;
  bool ran_out_of_work = false;
};

enum class defect_search_choice : std::uint8_t { search, skip };

recognition recognise(const graph& code, const declared_shape& shape, const word_stream& words,
                      defect_search_choice defects = defect_search_choice::search);

}  // namespace kwise::read
