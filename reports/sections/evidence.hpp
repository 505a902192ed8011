// The rule of evidence, which every comparison in a report goes through. It has three outcomes, never two:
//
//   the same     the ratio's interval lies within `margin` of 1
//   different    any other interval that excludes 1
//   unresolved   anything else, which never counts as the same
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <string_view>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// What a run shows about the ratio of two quantities.
///
/// A finding that picks from, or counts, several comparisons passes their number. Each interval is then widened so that
/// together they miss at most 1% of the time, if the errors are normal on a logarithmic scale.
class evidence {
 public:
  enum class outcome : std::uint8_t { same, lower, higher, unresolved };

  static constexpr double margin = 0.05;

  /// Nothing is known.
  evidence() = default;

  static evidence of_ratio(const result& ratio, std::size_t comparisons = 1);
  /// `a` over `b`, whose errors are taken as independent.
  static evidence between(const result& a, const result& b, std::size_t comparisons = 1);
  /// A mean over the value that theory expects.
  static evidence against_theory(const result& mean, std::size_t comparisons = 1);

  [[nodiscard]] outcome found() const;
  [[nodiscard]] double ratio() const { return ratio_; }
  [[nodiscard]] interval bounds() const { return {low_, high_}; }

  // Each is true only if the whole interval says so. Its being false therefore shows nothing.
  [[nodiscard]] bool is_same() const { return low_ >= 1 - margin && high_ <= 1 + margin; }
  [[nodiscard]] bool is_above(double factor = 1 + margin) const { return low_ > factor; }
  [[nodiscard]] bool is_below(double factor = 1 - margin) const { return high_ < factor; }

  /// "within 5% of Abseil's time", "1.29× Abseil's time", or "an unresolved 1.30× [0.910, 1.64] of Abseil's time".
  [[nodiscard]] std::string words(std::string_view reference) const;

  /// "within 5% [0.980, 1.03]", "1.29× [1.21, 1.36]" or "unresolved: 1.30× [0.910, 1.64]", shaded by `heat`.
  [[nodiscard]] table_cell cell() const;

  /// From 0 to 1, by how far the interval's lower end lies beyond the margin.
  [[nodiscard]] double heat() const;

 private:
  evidence(double ratio, double low, double high) : ratio_(ratio), low_(low), high_(high) {}

  [[nodiscard]] std::string bounds_text() const;
  [[nodiscard]] bool is_open_ended() const { return high_ == std::numeric_limits<double>::infinity(); }

  double ratio_ = 1;
  double low_ = 0;
  double high_ = std::numeric_limits<double>::infinity();
};

/// Many results, sorted by whether each is shown to lie within the margin, above it or below it.
struct evidence_tally {
  evidence_tally(const selection& results, const std::function<evidence(const result&)>& judge);

  /// "all 36 are within 5% of Knuth's values", or "30 of 36 are within 5% of Knuth's values, 2 are higher and 4 are
  /// unresolved".
  [[nodiscard]] std::string words(std::string_view reference) const;

  std::size_t all = 0;
  std::size_t same = 0;
  std::size_t above = 0;
  std::size_t below = 0;
  const result* highest = nullptr;  ///< of those above
  const result* lowest = nullptr;   ///< of those below
};

/// What would resolve a comparison that is not.
extern const char* const remedy_for_unresolved;

/// Whether any sentence or cell calls something unresolved.
bool leaves_unresolved(const section& shown);

/// Gives that remedy to each section that needs it: as a remark where the word is first in sight, and else in the
/// method.
void add_remedy(std::span<section> sections);

/// "a", "a and b", "a, b and c"
std::string listed_in_words(const std::vector<std::string>& items);

}  // namespace kwise
