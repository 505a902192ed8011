#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "reports/results/recording.hpp"

namespace kwise {

/// The label `experiment` of every result in a baseline of counts.
inline constexpr std::string_view counts_experiment = "counts";

/// Records whole numbers under one set of labels.
class count_sheet {
 public:
  count_sheet(label_set labels, recorder& sink)
      : labels_(with_labels(std::move(labels), {{"experiment", counts_experiment}})), sink_(&sink) {}

  [[nodiscard]] count_sheet with(const label_set& more) const { return {with_labels(labels_, more), *sink_}; }

  void add(std::string metric, std::string unit, std::uint64_t count) const {
    sink_->add(
        {.labels = labels_, .metric = std::move(metric), .unit = std::move(unit), .value = static_cast<double>(count)});
  }

 private:
  label_set labels_;
  recorder* sink_;
};

}  // namespace kwise
