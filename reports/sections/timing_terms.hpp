// What the timing sections share: how contenders are named, and how their times are written.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// The labels that tell one contender from another: its table, its family, and how that is called.
label_set contender_of(const result& record);

/// In order of first appearance.
std::vector<label_set> contenders_in(const selection& results);

/// " (through a pointer)", or nothing for an inlined function.
std::string call_in_words(const label_value& call);

/// "absl", "flat + poly5", "flat + poly3 (through a pointer)".
std::string contender_title(const label_set& contender);

/// The family, or the table where it has none of ours.
std::string contender_subject(const label_set& contender);

/// A `time_ratio`, in the words of `evidence`: "1.42× Abseil's time".
std::string ratio_in_words(const result& ratio, std::size_t comparisons = 1);

/// The same as a cell, which is empty for null.
table_cell ratio_cell(const result* ratio);

/// The geometric mean of `ratios`, if there are any. Errors at different sizes partly cancel, so their intervals are
/// added in squares, on a logarithmic scale.
std::optional<result> mean_of_ratios(const selection& ratios);

/// "3.10 ns", or "≥ 3.10 ns" for a time that was stopped.
std::string time_in_words(const result& time);

/// A `time` with its `time_ratio`: "3.10 ns, 1.42× [1.38, 1.47]".
table_cell timing_cell(const selection& one_timing);

/// Those of `timings` that are called as the last is, at its size: the only ones that may be ranked with it.
selection timed_like_the_last(const selection& timings);

/// A row for each contender and a column for each value of `label`.
text_table timing_grid(const selection& timings, std::string_view label);

/// The sentence that every timing section's method ends with.
extern const char* const timing_method;

/// The same for a section of means over sizes.
extern const char* const mean_method;

/// A sentence on the two pointers, if any of `results` was timed through them.
std::string two_pointer_method_for(const selection& results);

}  // namespace kwise
