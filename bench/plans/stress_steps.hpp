// The searches of `kwise stress`, as a report runs them: in a small table, for about a second each.
#pragma once

#include <string>

#include "bench/stress/stress.hpp"

namespace kwise {

/// The table that the report's searches fill, and its first screen times.
stress_request report_stress_request(const run_settings& settings);

/// Each returns the costliest keys. After the search's own results it records `command`, whose method is the command
/// line that repeats the search.
key_list stress_peer_in_report(const std::string& table, const stress_request& request, recorder& sink);
key_list stress_family_in_report(const family_entry& family, const stress_request& request, recorder& sink);

/// A step for each hash in everyday use.
plan everyday_stress_steps(const run_settings& settings);

/// A step for each of the families that the user named. One that cannot be searched gets a note.
plan named_stress_steps(const family_choice& named, const run_settings& settings);

}  // namespace kwise
