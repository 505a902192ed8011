// The words and the order that every view of an outcome shares.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/gate/outcome.hpp"
#include "reports/gate/rules.hpp"
#include "reports/views/document.hpp"

namespace kwise {

std::string_view to_string(change_verdict verdict);

/// By verdict, and then by how much worse the head is. It points into `changes`.
std::vector<const change*> worst_first(const std::vector<change>& changes);

/// "1 slower, 2 inconclusive, 40 unchanged".
std::string tally(const gate_outcome& outcome);

/// Adds a warning that names the changes whose wall time rose, if there are any.
void warn_of_wall_time(gate_outcome& outcome);

/// "+12.5%".
std::string format_ratio(double ratio);

/// "slower: 10.0 ns to 20.0 ns, +100.0% [+91.2%, +108.1%] at 99.2%", and the remark.
std::string describe(const change& found);

struct change_table {
  text_table table;                ///< a row for each change, without the columns that would be empty
  std::vector<std::string> notes;  ///< the remarks that are too long for a cell, numbered as the cells refer to them
};

change_table tabulate(std::span<const change* const> changes);

}  // namespace kwise
