// How measurements hand over their results. A run is a list of steps, which may be spread over machines or cut short.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "reports/results/result.hpp"

namespace kwise {

enum class effort : std::uint8_t { quick, standard, full };

/// "quick", "default" or "full".
std::string_view to_string(effort level);
effort parse_effort(std::string_view name);

struct run_settings {
  std::uint64_t seed = 1;
  effort level = effort::standard;

  template <class T>
  [[nodiscard]] T by_effort(T quick, T standard, T full) const {
    return level == effort::quick ? quick : level == effort::full ? full : standard;
  }
};

/// Thrown out of a step after Ctrl-C. What the step had recorded is kept.
class interrupted : public std::exception {};

/// Safe to call from a signal handler.
void set_interrupted(bool is_interrupted);

/// Long loops call this every few milliseconds. It costs one load.
void throw_if_interrupted();

class recorder {
 public:
  explicit recorder(results_file& file) : file_(&file) {}

  void add(result record) { file_->results.push_back(std::move(record)); }

  /// Says, once, what is missing from the run and why.
  void note(std::string text);

 private:
  results_file* file_;
};

/// A step that measures the caches is repeated in every shard that has a step which reads them.
enum class cache_role : std::uint8_t { none, measures, reads };

/// A piece of a run, of a few seconds at most at the default effort. It draws its randomness from the seed and its own
/// parameters only, so its counts are the same whichever other steps run.
struct step {
  std::string title;
  /// Rough. It weights the time left and the split into shards, so it must be the same on every machine.
  double expected_seconds = 1;
  std::function<void(recorder&)> run;
  std::string group;  ///< steps that share a name here go to one shard
  cache_role caches = cache_role::none;
};

using plan = std::vector<step>;

void append(plan& steps, plan more);

/// `steps` as one group, because their times are read side by side. Those with no part in the caches get `caches`.
plan kept_together(const std::string& group, plan steps, cache_role caches = cache_role::none);

}  // namespace kwise
