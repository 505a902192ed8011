#include "reports/sections/bad_draws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/sections/evidence.hpp"
#include "support/numbers.hpp"

namespace kwise::detail {
namespace {

bad_draws sign_of_bad_draws(const result& found, std::string_view what, double reference) {
  return {fmt::format("{} probes {}, against a random function's {}", format_number(found.value), what,
                      format_number(reference)),
          found.value / reference};
}

/// The worst of many draws has no interval, but a random function's tail is too light to reach this far by chance.
bool is_far_beyond(double worst, double control_worst, double control_median) {
  return worst > 1.25 * control_worst && worst - control_median > 3 * (control_worst - control_median);
}

/// Each family has two means and a percentile.
std::size_t comparisons_among(const selection& alike) { return 3 * alike.metric("hit_probes").size(); }

}  // namespace

const char* const bad_draws_method =
    "A family has bad draws if its mean is shown to be 5% above Knuth's, or its 99th percentile 5% above that of the "
    "control, the family named random, by intervals that hold for all families together at 99%; or if its worst draw "
    "is 25% above the control's worst, and three times as far from the control's median. It is free of them only if "
    "its mean and that percentile are also shown to be less than 25% above; otherwise it is left open.";

table_cell bad_draws::cell() const { return {text, std::clamp(std::log2(factor) / 3, 0.1, 1.0)}; }

bool is_shown_sound(const selection& alike, const std::string& family) {
  constexpr double tolerated = 1.25;
  const selection own = alike.where({{"family", family}});
  const result* const mean = own.metric("hit_probes").first();
  const result* const tail = own.metric("hit_probes_p99").first();
  const result* const control_tail = alike.where({{"family", "random"}}).metric("hit_probes_p99").first();
  // Both must hold, so their number makes a false finding no likelier.
  return mean != nullptr && evidence::against_theory(*mean).is_below(tolerated) &&
         (tail == nullptr || control_tail == nullptr || evidence::between(*tail, *control_tail).is_below(tolerated));
}

void keep_worse(std::optional<bad_draws>& kept, std::optional<bad_draws> other) {
  if (other && (!kept || other->factor > kept->factor)) kept = std::move(other);
}

bool has_control(const selection& alike) {
  const selection control = alike.where({{"family", "random"}});
  return !control.metric("hit_probes_worst").empty() && !control.metric("hit_probes_median").empty();
}

std::optional<bad_draws> bad_draws_of(const selection& alike, const std::string& family) {
  if (!has_control(alike)) return std::nullopt;
  const selection own = alike.where({{"family", family}});
  const selection control = alike.where({{"family", "random"}});
  const result* const worst = own.metric("hit_probes_worst").first();
  const result* const median = own.metric("hit_probes_median").first();
  if (worst == nullptr || median == nullptr) return std::nullopt;

  std::optional<bad_draws> found;
  const double control_worst = control.metric("hit_probes_worst").first()->value;
  if (is_far_beyond(worst->value, control_worst, control.metric("hit_probes_median").first()->value))
    found = sign_of_bad_draws(*worst, "per hit at the worst draw", control_worst);
  const result* const tail = own.metric("hit_probes_p99").first();
  const result* const control_tail = control.metric("hit_probes_p99").first();
  const std::size_t comparisons = comparisons_among(alike);
  if (tail != nullptr && control_tail != nullptr && evidence::between(*tail, *control_tail, comparisons).is_above())
    keep_worse(found, sign_of_bad_draws(*tail, "per hit at the 99th percentile", control_tail->value));

  const auto weigh_mean = [&](const char* metric, std::string_view what) {
    const result* const mean = own.metric(metric).first();
    if (mean != nullptr && evidence::against_theory(*mean, comparisons).is_above())
      keep_worse(found, sign_of_bad_draws(*mean, what, mean->expected.value_or(1)));
  };
  weigh_mean("hit_probes", "per hit on average");
  if (!found) weigh_mean("miss_probes", "per miss on average");
  return found;
}

}  // namespace kwise::detail
