#include "reports/gate/unpaired.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "support/statistics.hpp"

namespace kwise {
namespace {

constexpr double quiet_drift = 1.1;
constexpr double suspect_drift = 1.4;
constexpr double disturbed_spread = 1.3;

/// A positive sample, known by its values or only by its size, mean and deviation.
struct known_sample {
  static std::optional<known_sample> of(const repeated_values& repeated) {
    constexpr std::size_t most_repetitions = 1'000'000;
    if (repeated.count < 2 || repeated.count > most_repetitions) return std::nullopt;
    known_sample sample{repeated.values, repeated.count};
    if (sample.sorted.empty()) {
      if (!repeated.mean || !repeated.deviation || *repeated.mean <= 0) return std::nullopt;
      sample.log_centre = std::log(*repeated.mean);
      sample.log_deviation = *repeated.deviation / *repeated.mean;
      return sample;
    }
    std::ranges::sort(sample.sorted);
    if (sample.sorted.front() <= 0) return std::nullopt;
    for (const double value : sample.sorted) sample.log_centre += std::log(value) / sample.size();
    double squares = 0;
    for (const double value : sample.sorted) squares += std::pow(std::log(value) - sample.log_centre, 2);
    sample.log_deviation = std::sqrt(squares / (sample.size() - 1));
    return sample;
  }

  [[nodiscard]] double size() const { return static_cast<double>(count); }

  /// Holds the sample's `depth`-th smallest and `depth`-th largest values.
  [[nodiscard]] interval range_at(std::size_t depth) const {
    if (!sorted.empty()) return {sorted[depth - 1], sorted[count - depth]};
    // Cantelli's inequality, applied to the sample itself: no more than `depth` values fit this far out on one side.
    const double reach = log_deviation * std::sqrt((size() - 1) / size() * (size() / static_cast<double>(depth) - 1));
    return {std::exp(log_centre) * (1 - reach), std::exp(log_centre) * (1 + reach)};
  }

  std::vector<double> sorted;
  std::size_t count = 0;
  double log_centre = 0;
  double log_deviation = 0;
};

double log_ways_to_choose(std::size_t from, std::size_t chosen) {
  const auto log_factorial = [](std::size_t n) { return std::lgamma(static_cast<double>(n) + 1); };
  return log_factorial(from) - log_factorial(chosen) - log_factorial(from - chosen);
}

/// The chance that, in a random order of n values and m others, the k-th smallest of the m exceeds the j-th largest of
/// the n: that is, that fewer than j of the n are among the top m - k + j.
double chance_of_crossing(std::size_t n, std::size_t j, std::size_t m, std::size_t k) {
  const std::size_t top = m - k + j;
  double chance = 0;
  for (std::size_t among = top > m ? top - m : 0; among < j; ++among) {
    chance +=
        std::exp(log_ways_to_choose(n, among) + log_ways_to_choose(m, top - among) - log_ways_to_choose(n + m, top));
  }
  return chance;
}

std::optional<interval> quotient_of_ranges(const interval& base, const interval& head, double confidence) {
  if (base.low <= 0 || head.low <= 0) return std::nullopt;
  return interval{head.low / base.high, head.high / base.low, confidence};
}

/// Widening an interval never lowers its confidence.
void widen_to_hold(interval& bounds, double log_ratio, double log_margin) {
  bounds.low = std::min(bounds.low, std::exp(log_ratio - log_margin));
  bounds.high = std::max(bounds.high, std::exp(log_ratio + log_margin));
}

double normal_margin(double error_rate) { return -boost::math::quantile(boost::math::normal(), error_rate / 2); }

}  // namespace

std::optional<interval> ratio_bounds(const repeated_values& base, const repeated_values& head, double error_rate) {
  const std::optional<known_sample> before = known_sample::of(base);
  const std::optional<known_sample> after = known_sample::of(head);
  const std::size_t fewer = std::min(base.count, head.count);
  if (!before || !after || fewer < 3) return std::nullopt;

  // Each step goes one value further into the smaller sample, and as far in proportion into the larger.
  const auto depth = [&](const known_sample& sample, std::size_t steps) { return 1 + steps * sample.count / fewer; };
  const auto miss_rate = [&](std::size_t steps) {
    return 2 * chance_of_crossing(base.count, depth(*before, steps), head.count, depth(*after, steps));
  };
  std::size_t steps = 0;
  for (std::size_t stride = std::bit_floor(fewer); stride > 0; stride /= 2) {
    if (steps + stride < fewer / 2 && miss_rate(steps + stride) <= error_rate) steps += stride;
  }
  std::optional<interval> bounds = quotient_of_ranges(before->range_at(depth(*before, steps)),
                                                      after->range_at(depth(*after, steps)), 1 - miss_rate(steps));
  if (bounds && miss_rate(steps) > error_rate) {
    const double freedom = before->size() + after->size() - 2;
    const double variance = ((before->size() - 1) * std::pow(before->log_deviation, 2) +
                             (after->size() - 1) * std::pow(after->log_deviation, 2)) /
                            freedom;
    const double student = -boost::math::quantile(boost::math::students_t(freedom), error_rate / 2);
    widen_to_hold(*bounds, after->log_centre - before->log_centre,
                  student * std::sqrt(variance / before->size() + variance / after->size()));
  }
  return bounds;
}

std::optional<interval> ratio_bounds(const result& base, const result& head, double error_rate) {
  const auto is_usable = [](const result& record) {
    return record.value > 0 && record.range().confidence > 0.5 && record.caveat == result_caveat::none;
  };
  if (!base.bounds || !head.bounds || !is_usable(base) || !is_usable(head)) return std::nullopt;
  std::optional<interval> bounds =
      quotient_of_ranges(*base.bounds, *head.bounds, base.bounds->confidence + head.bounds->confidence - 1);
  if (bounds && 1 - bounds->confidence > error_rate) {
    const auto log_error = [&](const interval& own) {
      return std::log(own.high / own.low) / 2 / normal_margin(std::max(1 - own.confidence, error_rate));
    };
    widen_to_hold(*bounds, std::log(head.value / base.value),
                  normal_margin(error_rate) * std::hypot(log_error(*base.bounds), log_error(*head.bounds)));
  }
  return bounds;
}

double spread_of(const repeated_values& repeated) {
  const std::optional<known_sample> sample = known_sample::of(repeated);
  if (!sample) return 1;
  // A lone outlier in a run that is otherwise quiet is an interruption, and says nothing about the whole run.
  if (std::vector<double> rest = sample->sorted; rest.size() >= 5) {
    rest.pop_back();
    const double rest_spread = std::exp(2 * known_sample::of({rest, rest.size()}).value_or(*sample).log_deviation);
    if (rest_spread <= quiet_drift) return rest_spread;
  }
  return std::exp(2 * sample->log_deviation);
}

double spread_of(const result& record) {
  const interval range = record.range();
  return range.low > 0 ? range.high / range.low : 1;
}

unpaired_judge::unpaired_judge(const gate_rules& rules, std::size_t comparisons, std::vector<double> spreads,
                               bool same_hardware)
    : chosen_drift_(rules.drift),
      error_rate_(gate_error_rate / static_cast<double>(std::max<std::size_t>(comparisons, 1))),
      least_drift_(same_hardware ? quiet_drift : suspect_drift) {
  // A machine that disturbed most benchmarks may have shifted a steady one too.
  if (!spreads.empty())
    least_drift_ = std::max(least_drift_, std::min(quantile(std::move(spreads), 0.75), suspect_drift));
}

double unpaired_judge::drift(double spread, std::optional<double> machine_shift) const {
  if (chosen_drift_) return 1 + *chosen_drift_;
  // What a neighbour disturbs this much, as in a shared cache, can settle at several times the level in another run.
  const double own_drift = spread > disturbed_spread ? std::pow(spread, 4) : spread;
  return std::max({least_drift_, own_drift, machine_shift ? std::max(*machine_shift, suspect_drift) : 1});
}

void unpaired_judge::judge(change& found, double drift) {
  found.verdict = judge_ratio(found.bounds, found.threshold);
  if (found.verdict == change_verdict::inconclusive) {
    const bool is_no_worse = found.bounds && (found.higher_is_better ? found.bounds->low * (1 + found.threshold) >= 1
                                                                     : found.bounds->high <= 1 + found.threshold);
    found.remark = fmt::format("{}; gate the two programs, or measure both for longer",
                               is_no_worse ? "no worse, and perhaps better" : "too noisy to tell at this threshold");
  } else if (judge_ratio(found.bounds, (1 + found.threshold) * drift - 1) != found.verdict) {
    found.verdict = change_verdict::inconclusive;
    found.remark =
        "the runs differ, but two runs of equal code may drift as far; gate the two programs, or give a smaller "
        "--drift "
        "if the machine is quiet";
  } else if (found.higher_is_better && found.verdict != change_verdict::unchanged) {
    found.verdict = found.verdict == change_verdict::slower ? change_verdict::faster : change_verdict::slower;
  }
}

std::vector<std::string> unpaired_judge::warnings(const std::vector<change>& changes) const {
  if (std::ranges::count(changes, result_kind::timing, &change::kind) == 0) return {};
  std::vector<std::string> said{fmt::format(
      "Unpaired timings are weak evidence: the machine may have changed between the two runs. Slower and faster "
      "allow {}{:.0f}% for that, on top of the threshold. Gating the two programs pairs their runs.",
      chosen_drift_ ? "" : "at least ", 100 * (drift(1) - 1))};
  const bool leans_on_a_model = std::ranges::any_of(changes, [&](const change& each) {
    return (each.verdict == change_verdict::slower || each.verdict == change_verdict::faster) && each.bounds &&
           1 - each.bounds->confidence > error_rate_;
  });
  if (leans_on_a_model) {
    said.push_back(fmt::format(
        "Each interval has the confidence shown with it. That all of them hold together, at {:g}%, assumes log-normal "
        "noise: there are too few repetitions to say so without it.",
        100 * (1 - gate_error_rate)));
  }
  return said;
}

}  // namespace kwise
