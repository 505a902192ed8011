#include "bench/gate/paired_benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/gate/rules.hpp"
#include "reports/gate/summary.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

struct ruling {
  change_verdict verdict;
  std::string remark;
};

/// Only the head's faults fail a gate: the change under test may be what mends the base.
ruling rule_on_missing_time(const trial& base, const trial& head) {
  using enum trial_status;
  using change_verdict::added, change_verdict::failed, change_verdict::inconclusive, change_verdict::vanished;
  constexpr double hang_factor = 10;
  if (head.status == refused && base.status == refused && head.message == base.message)
    return {change_verdict::skipped, head.message};
  if (head.status == broken || head.status == refused) return {failed, head.message};
  if (head.status == stopped && base.status == timed && head.seconds > hang_factor * base.seconds) {
    return {failed, fmt::format("stopped after {:.0f} s, where the base took {} s", head.seconds,
                                format_number(base.seconds, 2))};
  }
  if (head.status == absent) return {vanished, "the head has no such benchmark"};
  if (head.status == skipped) {
    if (base.status == skipped || base.status == refused || base.status == absent)
      return {change_verdict::skipped, head.message};
    return {vanished, "the head skips it: " + head.message};
  }
  if (head.status == stopped || base.status == stopped) {
    const double seconds = std::max(base.seconds, head.seconds);
    return {inconclusive, fmt::format("one run takes over {:.0f} s: shorten it, or give --budget {:.0f}m or more",
                                      seconds, std::ceil(seconds))};
  }
  if (base.status == absent) return {added, ""};
  if (base.status == skipped) return {added, "the base skips it: " + base.message};
  if (base.status == broken || base.status == refused)
    return {inconclusive, "the base fails, so mend it first: " + base.message};
  return {inconclusive, "its time is zero or not a number: give it more work"};
}

}  // namespace

paired_benchmark::paired_benchmark(std::string name, double threshold, double error_rate)
    : found_{.name = std::move(name), .unit = "ns", .threshold = threshold},
      ratios_(error_rate),
      wall_ratios_(gate_error_rate),
      fewest_pairs_(ratios_.fewest_values()) {}

void paired_benchmark::add(const trial& base, const trial& head) {
  found_.seconds += base.seconds + head.seconds;
  if (base.status == trial_status::timed) base_times_.push_back(base.nanoseconds);
  if (head.status == trial_status::timed) head_times_.push_back(head.nanoseconds);
  if (base.status != trial_status::timed || head.status != trial_status::timed) return settle_without_ratio(base, head);
  ratios_.add(head.nanoseconds / base.nanoseconds);
  found_.samples = ratios_.size();
  found_.ratio = ratios_.median();
  found_.bounds = ratios_.bounds();
  found_.verdict = judge_ratio(found_.bounds, found_.threshold);
  is_settled_ = found_.verdict != change_verdict::inconclusive;
  if (!base.wall_nanoseconds || !head.wall_nanoseconds) return;

  // The wall clock is noisier, so a likely rise in it gets some more pairs, and a small one is let pass.
  wall_ratios_.add(*head.wall_nanoseconds / *base.wall_nanoseconds);
  const double notable = (1 + std::max(found_.threshold, 0.1)) * std::max(*found_.ratio, 1.0);
  const bool seems_to_rise = found_.verdict != change_verdict::slower && wall_ratios_.median() > notable;
  found_.wall_time_rose =
      seems_to_rise && judge_ratio(wall_ratios_.bounds(), found_.threshold) == change_verdict::slower;
  if (seems_to_rise && !found_.wall_time_rose && ratios_.size() < 4 * fewest_pairs_) is_settled_ = false;
}

void paired_benchmark::settle_without_ratio(const trial& base, const trial& head) {
  ruling ruled = rule_on_missing_time(base, head);
  found_.verdict = ruled.verdict;
  found_.remark = std::move(ruled.remark);
  found_.bounds.reset();
  is_settled_ = true;
}

std::string paired_benchmark::what_would_settle_it(double seconds_per_pair) const {
  if (ratios_.size() == 0) return "the time ran out before its turn: raise --budget, or narrow --filter";
  const double limit = 1 + found_.threshold;
  const std::optional<std::size_t> for_upper = ratios_.values_to_exclude(limit);
  const std::optional<std::size_t> for_lower = ratios_.values_to_exclude(1 / limit);
  std::optional<std::size_t> pairs;
  if (*found_.ratio > limit) {
    pairs = for_upper;
  } else if (*found_.ratio < 1 / limit) {
    pairs = for_lower;
  } else if (for_upper && for_lower) {
    pairs = std::max(*for_upper, *for_lower);
  }
  std::string advice = "too near its threshold to say how many pairs it needs: raise --budget";
  if (pairs) {
    const auto count = static_cast<double>(std::max(*pairs, ratios_.size() + 1));
    advice = fmt::format("needs about {:.0f} pairs: {:.0f} s of --budget to itself", count,
                         std::ceil(count * seconds_per_pair));
  }
  if (!found_.bounds) return advice;
  const double widest = std::max(found_.bounds->high, 1 / found_.bounds->low) - 1;
  return fmt::format("{}; unchanged at a threshold of {:.1f}%", advice, std::floor(widest * 1000 + 1) / 10);
}

change paired_benchmark::conclusion(double seconds_per_pair) const {
  change whole = found_;
  if (!base_times_.empty()) whole.base = quantile(base_times_, 0.5);
  if (!head_times_.empty()) whole.head = quantile(head_times_, 0.5);
  if (!is_settled_ && whole.verdict == change_verdict::inconclusive)
    whole.remark = what_would_settle_it(seconds_per_pair);
  if (whole.wall_time_rose)
    whole.remark +=
        fmt::format("{}wall time {}", whole.remark.empty() ? "" : "; ", format_ratio(wall_ratios_.median()));
  return whole;
}

}  // namespace kwise
