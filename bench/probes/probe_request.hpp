#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "baselines/catalog/family_catalog.hpp"
#include "bench/keys/key_set.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

enum class mean_estimator : std::uint8_t {
  best_known,  ///< importance or stratified sampling where either applies
  plain,
};

/// One probe-counting experiment. What is left out is chosen from the keys and the effort.
struct probe_request {
  family_entry family;
  std::string table = "flat";
  std::shared_ptr<const key_source> keys;
  std::optional<std::size_t> slots;
  std::optional<double> load;
  std::optional<std::size_t> draws;
  run_settings settings;
  mean_estimator estimator = mean_estimator::best_known;
};

}  // namespace kwise
