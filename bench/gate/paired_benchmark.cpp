#include "bench/gate/paired_benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/gate/rules.hpp"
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
  using enum change_verdict;
  constexpr double hang_factor = 10;
  if (head.status == broken) return {failed, head.message};
  if (head.status == stopped && base.status == timed && head.seconds > hang_factor * base.seconds) {
    return {failed, fmt::format("stopped after {:.0f} s, where the base took {} s", head.seconds,
                                format_number(base.seconds, 2))};
  }
  if (head.status == absent) return {vanished, "the head has no such benchmark"};
  if (head.status == skipped) {
    if (base.status == skipped || base.status == absent) return {inconclusive, "skipped: " + head.message};
    return {vanished, "the head skips it: " + head.message};
  }
  if (head.status == stopped || base.status == stopped) {
    return {inconclusive, fmt::format("one run takes over {:.0f} s: shorten it, or give a far larger --budget",
                                      std::max(base.seconds, head.seconds))};
  }
  if (base.status == absent) return {added, ""};
  if (base.status == skipped) return {added, "the base skips it: " + base.message};
  if (base.status == broken) return {inconclusive, "the base fails, so mend it first: " + base.message};
  return {inconclusive, "its time is zero or not a number: give it more work"};
}

}  // namespace

paired_benchmark::paired_benchmark(std::string name, double threshold, double error_rate)
    : found_{.name = std::move(name), .unit = "ns", .threshold = threshold},
      ratios_(error_rate),
      fewest_pairs_(ratios_.fewest_values()) {}

void paired_benchmark::add(const trial& base, const trial& head) {
  seconds_spent_ += base.seconds + head.seconds;
  if (base.status == trial_status::timed) base_times_.push_back(base.nanoseconds);
  if (head.status == trial_status::timed) head_times_.push_back(head.nanoseconds);
  if (base.status != trial_status::timed || head.status != trial_status::timed) return settle_without_ratio(base, head);
  ratios_.add(head.nanoseconds / base.nanoseconds);
  found_.samples = ratios_.size();
  found_.ratio = ratios_.median();
  found_.bounds = ratios_.bounds();
  found_.verdict = judge_ratio(found_.bounds, found_.threshold);
  is_settled_ = found_.verdict != change_verdict::inconclusive;
}

void paired_benchmark::settle_without_ratio(const trial& base, const trial& head) {
  ruling ruled = rule_on_missing_time(base, head);
  found_.verdict = ruled.verdict;
  found_.remark = std::move(ruled.remark);
  is_settled_ = true;
}

double paired_benchmark::seconds_per_pair() const {
  return seconds_spent_ / static_cast<double>(std::max<std::size_t>(ratios_.size(), 1));
}

double paired_benchmark::least_seconds_to_settle() const {
  return seconds_per_pair() * static_cast<double>(std::max(fewest_pairs_, ratios_.size() + 1) - ratios_.size());
}

std::string paired_benchmark::what_would_settle_it() const {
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
                         std::ceil(count * seconds_per_pair()));
  }
  if (!found_.bounds) return advice;
  const double widest = std::max(found_.bounds->high, 1 / found_.bounds->low) - 1;
  return fmt::format("{}; unchanged at a threshold of {:.1f}%", advice, std::floor(widest * 1000 + 1) / 10);
}

change paired_benchmark::conclusion() const {
  change whole = found_;
  if (!base_times_.empty()) whole.base = quantile(base_times_, 0.5);
  if (!head_times_.empty()) whole.head = quantile(head_times_, 0.5);
  if (!is_settled_) whole.remark = what_would_settle_it();
  return whole;
}

}  // namespace kwise
