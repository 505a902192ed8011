#include "reports/gate/compare_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "reports/gate/absences.hpp"
#include "reports/gate/pairing.hpp"
#include "reports/gate/unpaired.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

using result_pair = detail::named_pair<result>;

std::vector<context_pair> contexts_of_results(const run_context& base, const run_context& head) {
  const auto caches = [](const run_context& context) {
    std::string text;
    for (const cache_level& cache : context.caches) {
      text += fmt::format("{}L{} {}", text.empty() ? "" : ", ", cache.level,
                          format_bytes(static_cast<double>(cache.bytes)));
    }
    return text;
  };
  const auto cores = [](const run_context& context) { return context.cores == 0 ? "" : std::to_string(context.cores); };
  std::vector<context_pair> items{{"CPU", base.cpu, head.cpu},
                                  {"cores", cores(base), cores(head)},
                                  {"caches", caches(base), caches(head)},
                                  {"vector path", base.vector_path, head.vector_path},
                                  {"compiler", base.compiler, head.compiler},
                                  {"flags", base.flags, head.flags}};
  const auto libraries = [](const run_context& context) {
    std::string text;
    for (const auto& [name, version] : context.libraries)
      text += fmt::format("{}{} {}", text.empty() ? "" : ", ", name, version);
    return text;
  };
  items.insert(items.end(), {{"libraries", libraries(base), libraries(head)},
                             {"kwise", base.version, head.version},
                             {"commit", base.commit, head.commit},
                             {"date", base.date, head.date},
                             {"seed", std::to_string(base.seed), std::to_string(head.seed)},
                             {"effort", base.effort, head.effort}});
  std::erase_if(items, [](const context_pair& each) { return each.base.empty() && each.head.empty(); });
  return items;
}

bool has_timing(const result_pair& pair) {
  return (pair.base != nullptr && pair.base->kind == result_kind::timing) ||
         (pair.head != nullptr && pair.head->kind == result_kind::timing);
}

const result& either_of(const result_pair& pair) { return pair.head != nullptr ? *pair.head : *pair.base; }

bool has_both(const result_pair& pair) { return pair.base != nullptr && pair.head != nullptr; }

double spread_of_pair(const result_pair& pair) { return std::max(spread_of(*pair.base), spread_of(*pair.head)); }

void judge_exact_count(change& found, const result& base, const result& head) {
  found.threshold = 0;
  const bool is_same = base.value == head.value && base.unit == head.unit && base.caveat == head.caveat;
  found.verdict = is_same ? change_verdict::unchanged : change_verdict::changed;
  if (is_same) return;
  if (base.unit != head.unit) {
    found.remark = fmt::format("the base is in {}", base.unit);
  } else if (base.caveat != head.caveat) {
    found.remark = fmt::format("the {} is only a lower bound", head.caveat == result_caveat::none ? "base" : "head");
  } else if (base.method != head.method) {
    found.remark = fmt::format("'{}' became '{}'", base.method, head.method);
  }
}

/// From different draws, two counts are two estimates of one mean.
void judge_sampled_count(change& found, const result_pair& pair, const unpaired_judge& judge) {
  found.bounds = ratio_bounds(*pair.base, *pair.head, judge.error_rate());
  unpaired_judge::judge(found, spread_of_pair(pair));
  if (found.verdict == change_verdict::slower || found.verdict == change_verdict::faster) {
    found.verdict = change_verdict::changed;
  }
  if (found.base == found.head) found.verdict = change_verdict::unchanged;
  found.remark = found.verdict == change_verdict::inconclusive ? "needs the same --seed and --effort" : "";
}

/// A run that was stopped at the work limit gives only a lower bound on its time.
void judge_stopped_timing(change& found, const result& base, const result& head, double drift) {
  const double margin = (1 + found.threshold) * drift;
  if (base.caveat == result_caveat::none && head.value > base.range().high * margin) {
    found.verdict = change_verdict::slower;
    found.remark = "stopped at the work limit";
  } else if (head.caveat == result_caveat::none && base.value > head.range().high * margin) {
    found.verdict = change_verdict::faster;
    found.remark = "the base stopped at the work limit";
  } else {
    found.remark = "stopped at the work limit, so only a lower bound; time fewer keys";
  }
}

void judge_timing(change& found, const result_pair& pair, const unpaired_judge& judge,
                  std::optional<double> machine_shift) {
  const result& base = *pair.base;
  const result& head = *pair.head;
  if (base.unit != head.unit) {
    found.ratio.reset();
    found.remark = fmt::format("the base is in {}; measure it again", base.unit);
  } else if (base.caveat != result_caveat::none || head.caveat != result_caveat::none) {
    judge_stopped_timing(found, base, head, judge.drift(spread_of_pair(pair), machine_shift.value_or(1)));
  } else if (found.bounds = ratio_bounds(base, head, judge.error_rate()); found.bounds) {
    unpaired_judge::judge(found, judge.drift(spread_of_pair(pair), machine_shift));
  } else if (base.range().high == head.range().low && base.range().low == head.range().high) {
    found.verdict = change_verdict::unchanged;
  } else {
    found.remark = "a side has no interval above zero; measure both at a higher --effort, or gate the two programs";
  }
}

class results_comparer {
 public:
  results_comparer(const std::vector<result_pair>& pairs, const gate_rules& rules, const unpaired_judge& judge,
                   bool counts_repeat)
      : rules_(rules), judge_(judge), counts_repeat_(counts_repeat) {
    for (const result_pair& pair : pairs) {
      if (has_both(pair) && pair.head->metric == "time_ratio") peer_ratios_[pair.head->labels] = &pair;
      if (has_both(pair) && pair.head->metric == "time" && pair.base->value > 0 && pair.head->value > 0)
        times_[pair.head->labels] = &pair;
    }
    machine_shift_ = largest_shared_shift();
  }

  [[nodiscard]] change compare(const result_pair& pair) const {
    change found = compare_alone(pair);
    const bool has_moved = found.verdict == change_verdict::slower || found.verdict == change_verdict::faster;
    return has_moved && is_suspect(pair, found) ? compare_alone(pair, machine_shift_) : found;
  }

 private:
  /// A time that moved without its ratio to the peer may be the machine's doing. So may a ratio that moved without its
  /// time, if the peer's times are known to have strayed.
  [[nodiscard]] bool is_suspect(const result_pair& pair, const change& found) const {
    const bool machine_shifted = machine_shift_ > 1 + found.threshold;
    if (pair.head->metric == "time") {
      const auto ratio = peer_ratios_.find(pair.head->labels);
      return ratio == peer_ratios_.end() ? machine_shifted : compare_alone(*ratio->second).verdict != found.verdict;
    }
    const auto time = times_.find(pair.head->labels);
    if (!machine_shifted || time == times_.end()) return false;
    const double shift = time->second->head->value / time->second->base->value;
    return judge_ratio(interval{shift, shift}, found.threshold) != found.verdict;
  }

  /// The peer's code is the same in both runs, so its times are a control. This is the furthest that one of them, and
  /// one of the others too, moved apart from the peer's median shift, which a change of build could cause.
  [[nodiscard]] double largest_shared_shift() const {
    std::vector<double> of_peer;
    std::vector<double> of_others;
    for (const auto& [labels, time] : times_) {
      const auto ratio = peer_ratios_.find(labels);
      if (ratio == peer_ratios_.end()) continue;
      const interval to_peer = ratio->second->head->range();
      (to_peer.low == 1 && to_peer.high == 1 ? of_peer : of_others).push_back(time->head->value / time->base->value);
    }
    if (of_peer.empty()) return 1;
    const auto furthest = [usual = quantile(of_peer, 0.5)](const std::vector<double>& shifts) {
      double factor = 1;
      for (const double shift : shifts) factor = std::max({factor, shift / usual, usual / shift});
      return factor;
    };
    return std::min(furthest(of_peer), furthest(of_others));
  }

  [[nodiscard]] change compare_alone(const result_pair& pair,
                                     std::optional<double> machine_shift = std::nullopt) const {
    const auto value_of = [](const result* side) {
      return side != nullptr ? std::optional(side->value) : std::nullopt;
    };
    change found{.name = pair.name,
                 .kind = has_timing(pair) ? result_kind::timing : result_kind::count,
                 .unit = either_of(pair).unit};
    detail::set_values(found, value_of(pair.base), value_of(pair.head));
    if (!has_both(pair)) return found;
    found.threshold = rules_.threshold_for(pair.name);
    if (has_timing(pair)) {
      judge_timing(found, pair, judge_, machine_shift);
    } else if (counts_repeat_) {
      judge_exact_count(found, *pair.base, *pair.head);
    } else {
      judge_sampled_count(found, pair, judge_);
    }
    return found;
  }

  const gate_rules& rules_;
  const unpaired_judge& judge_;
  bool counts_repeat_;
  std::map<label_set, const result_pair*> times_;
  std::map<label_set, const result_pair*> peer_ratios_;
  double machine_shift_ = 1;
};

}  // namespace

std::string result_name(const result& record) {
  const std::string experiment = record.label("experiment").text();
  std::string name = experiment.empty() ? record.metric : experiment + '/' + record.metric;
  for (const auto& [label, value] : record.labels) {
    if (label != "experiment") name += fmt::format(" {}={}", label, value.text());
  }
  return name;
}

gate_outcome compare_results(const named_results& base, const named_results& head, const gate_rules& rules) {
  gate_outcome outcome{.base_name = base.name,
                       .head_name = head.name,
                       .context = contexts_of_results(base.file.context, head.file.context)};
  std::vector<result_pair> pairs = detail::pair_by_name(base.file.results, head.file.results, result_name);
  std::erase_if(pairs, [&](const result_pair& pair) { return !rules.includes(pair.name); });
  const std::size_t of_machine =
      std::erase_if(pairs, [](const result_pair& pair) { return either_of(pair).label("experiment") == "ladder"; });

  for (const named_results* side : {&base, &head}) {
    if (side->file.context.complete) continue;
    outcome.warnings.push_back(fmt::format("{} is from an interrupted run, so it lacks some results.", side->name));
  }
  const bool counts_repeat = !detail::warn_of_differences(
      outcome, "The runs made different draws, so their counts are compared as estimates and not exactly",
      {"seed", "effort"});
  const bool same_hardware =
      !detail::warn_of_differences(outcome, "The files come from different machines", {"CPU", "cores", "caches"});
  detail::warn_of_differences(outcome, "The files come from different builds",
                              {"vector path", "compiler", "flags", "libraries"});

  std::size_t comparisons = 0;
  std::vector<double> spreads;
  for (const result_pair& pair : pairs) {
    if (has_both(pair) && has_timing(pair)) spreads.push_back(spread_of_pair(pair));
    if (has_both(pair) && (has_timing(pair) || !counts_repeat)) ++comparisons;
  }
  const unpaired_judge judge(rules, comparisons, std::move(spreads), same_hardware);
  const results_comparer comparer(pairs, rules, judge, counts_repeat);
  const detail::absence_explainer absences(head.file.results);
  for (const result_pair& pair : pairs) {
    change& found = outcome.changes.emplace_back(comparer.compare(pair));
    if (pair.head != nullptr || !head.file.context.complete) continue;
    if (const std::optional<std::string_view> reason = absences.reason_for(*pair.base)) {
      found.verdict = change_verdict::inconclusive;
      found.remark = *reason;
    }
  }
  detail::require_a_comparison(outcome, rules);

  std::ranges::move(judge.warnings(outcome.changes), std::back_inserter(outcome.warnings));
  if (of_machine != 0) {
    outcome.warnings.push_back(fmt::format(
        "The {} results of the latency ladder are not judged: they measure the machine and not the code.", of_machine));
  }
  return outcome;
}

}  // namespace kwise
