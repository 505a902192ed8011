// What the timing sections share: how contenders are named and compared, and which cache a size falls in.
#pragma once

#include <cstdint>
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

enum class difference : std::uint8_t { lower, none, higher };

/// A difference counts only if the intervals are apart. Without an interval, only a stopped measurement is higher.
difference compare_estimates(const result& a, const result& b);

/// A `time_ratio` in words: "1.42× Abseil's time", or "Abseil's time (no measurable difference)".
std::string ratio_in_words(const result& ratio);

/// A `time_ratio` as a cell: "1.42× [1.38, 1.47]", or "no difference [0.97, 1.04]". Slower is hotter.
table_cell ratio_cell(const result* ratio);

/// A `time` with its `time_ratio`: "3.10 ns, 1.42× [1.38, 1.47]".
table_cell timing_cell(const selection& one_timing);

/// Those of `timings` that are called as the last is, at its size: the only ones that may be ranked with it.
selection timed_like_the_last(const selection& timings);

/// A row for each contender and a column for each value of `label`.
text_table timing_grid(const selection& timings, std::string_view label);

/// The measured cache levels, along an axis on which one unit is `bytes_per_unit` bytes.
std::vector<chart_band> cache_bands(const selection& all, double bytes_per_unit);

/// The measured level that holds `bytes`, or empty if the ladder was not measured.
std::string level_holding(const selection& all, double bytes);

/// The sentence that every timing section's method ends with.
extern const char* const timing_method;

/// A sentence on the two pointers, if any of `results` was timed through them.
std::string two_pointer_method_for(const selection& results);

}  // namespace kwise
