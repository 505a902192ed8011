// What the searches of `kwise stress` found, as a report tells it.
#pragma once

#include <string>
#include <vector>

#include "reports/results/selection.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// One search, on a family or on a table with its own hash.
class stress_finding {
 public:
  enum class outcome : std::uint8_t { hurt, unresolved, none_found };

  /// The search among `all` that `ratio`, a `cost_ratio`, belongs to.
  stress_finding(const selection& all, const result& ratio);

  [[nodiscard]] outcome found() const;
  [[nodiscard]] bool is_hurt_by_accident() const;
  [[nodiscard]] bool is_table() const { return costliest_->labels.contains("table"); }
  [[nodiscard]] std::string name() const;
  [[nodiscard]] double key_sets_tried() const;

  /// The `cost_ratio` of the costliest keys of all, and of the costliest everyday pattern, if one was measured.
  [[nodiscard]] const result& costliest() const { return *costliest_; }
  [[nodiscard]] const result* costliest_by_accident() const { return by_accident_; }

  /// "615× the probes of random keys, on multiples of 4096"
  [[nodiscard]] std::string cost_in_words(const result& ratio) const;
  /// "3.10 ns → 62.0 ns": a hit on random keys and on the costliest. Empty if they were not timed.
  [[nodiscard]] std::string times_in_words() const;
  /// The most probes a hit that any one draw made, on any of the keys. Null for a table.
  [[nodiscard]] const result* worst_draw() const;
  [[nodiscard]] const result* worst_draw_on_random_keys() const;
  /// Empty if the run did not record it.
  [[nodiscard]] const std::string& command() const { return command_; }

 private:
  selection search_;
  const result* costliest_;
  const result* by_accident_;
  std::string command_;
};

/// A finding for each search in `all` that got as far as measuring its keys.
std::vector<stress_finding> stress_findings(const selection& all);

/// One section for the everyday hashes and tables. The families that the first screen offers have a folded one.
std::vector<section> stress_sections(const selection& all);

}  // namespace kwise
