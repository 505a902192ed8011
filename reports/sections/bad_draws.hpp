// Whether a family has draws on some keys that a random function would not have.
#pragma once

#include <optional>
#include <string>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise::detail {

/// The clearest sign of them.
struct bad_draws {
  std::string text;  ///< "428 probes per hit at the worst draw, against a random function's 1.62"
  double factor = 1;

  [[nodiscard]] table_cell cell() const;
};

/// `alike` is the probe counts of several families on one key set in one table. The family "random" is the control.
bool has_control(const selection& alike);

/// Nothing if there is no sign, or no control.
std::optional<bad_draws> bad_draws_of(const selection& alike, const std::string& family);

void keep_worse(std::optional<bad_draws>& kept, std::optional<bad_draws> other);

/// Among many quantiles, some 95% intervals fall apart by chance, so the gap must also be 5%.
bool is_clearly_above(const result& quantile, const result& other);

/// The rule, in a sentence.
extern const char* const bad_draws_method;

}  // namespace kwise::detail
