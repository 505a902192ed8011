// Searches for keys that hurt a hash or a table, and measures what it found on seeds that the search never saw.
// docs/reference/stress.md gives the method and the records.
#pragma once

#include <cstddef>
#include <string>

#include "baselines/subjects/user_family.hpp"
#include "bench/keys/key_set.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

struct stress_request {
  std::size_t slots = std::size_t{1} << 16;
  double load = 0.75;
  double limit = 2;  ///< keys that cost this many times what random keys do are a finding
  bool strings = false;
  bool priced = true;        ///< time the keys
  bool alternatives = true;  ///< and then look for a quick family that they do not hurt
  double depth = 1;          ///< scales the work, as the effort does
  run_settings settings;
  length_range lengths;  ///< of the strings

  [[nodiscard]] std::size_t keys() const { return static_cast<std::size_t>(static_cast<double>(slots) * load); }
  [[nodiscard]] double work() const { return depth * settings.by_effort(0.25, 1.0, 4.0); }
};

/// A run confirms a key set whose true median is below the limit with at most this probability.
inline constexpr double stress_false_alarm_rate = 1e-4;

/// Each returns the costliest key set. They throw `input_error` for a request that cannot be met, and `subject_error`
/// for a user's code that misbehaves.
key_list stress_family(const family_entry& family, const stress_request& request, recorder& sink);
key_list stress_family(const user_family& family, const stress_request& request, recorder& sink);
/// `table` is a peer or a registered table, with its own hash. It runs only in other processes.
key_list stress_table(const std::string& table, const stress_request& request, recorder& sink);

/// 2^16, or fewer slots where a subject has too few values or keys for that, or answers too slowly.
std::size_t default_stress_slots(const subject_spec& spec, const stress_request& request);

}  // namespace kwise
