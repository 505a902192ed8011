// What `kwise bench` is asked for, and the steps that answer it.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "baselines/subjects/user_family.hpp"
#include "bench/keys/key_set.hpp"
#include "bench/timing/contender.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// Every list that is left empty gets a default.
struct bench_request {
  std::vector<std::string> tables;
  family_choice families;
  std::vector<std::shared_ptr<const key_source>> keys;
  std::vector<operation> operations;
  std::vector<std::size_t> sizes;  ///< of tables that grow from empty
  std::vector<std::size_t> slots;  ///< of tables of fixed size
  std::vector<double> loads;       ///< of those
  value_size values = value_size::word;
  run_settings settings;
};

/// Throws `input_error` for whatever is wrong with the request, so nothing is refused once the timing has begun.
plan bench_steps(bench_request request);

/// 0.6 × 2^power keys: midway between two growths of every flat table here.
std::size_t midway_size(int power);

/// `count` sizes, two or more, from 2^`smallest` to about 2^`largest`. A table's load goes round a cycle as its keys
/// double, and the peers gain or lose with it, so these fall on `count` evenly spaced stages of that cycle.
std::vector<std::size_t> spread_sizes(int smallest, int largest, std::size_t count);

/// Sizes from `smallest` to `largest` that rise by a little less than a doubling, so that they fall evenly on every
/// stage of a table's life, from just grown to nearly full.
std::vector<std::size_t> sweep_sizes(std::size_t smallest, std::size_t largest);

}  // namespace kwise
