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

/// Whether the mean hit and any 99th percentile are shown to be less than 25% above the control's. Without that, to
/// have no sign of bad draws means only that the run could not tell.
bool is_shown_sound(const selection& alike, const std::string& family);

void keep_worse(std::optional<bad_draws>& kept, std::optional<bad_draws> other);

/// The rule, in a sentence.
extern const char* const bad_draws_method;

}  // namespace kwise::detail
