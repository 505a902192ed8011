// Any Google Benchmark program, driven through the library's own flags.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bench/gate/trial.hpp"
#include "reports/gate/rules.hpp"
#include "support/scratch_folder.hpp"

namespace kwise {

struct program_settings {
  std::vector<std::string> arguments;  ///< the program's own; a --benchmark_filter among them narrows its list
  benchmark_clock clock = benchmark_clock::declared;
  double patience_seconds = 10;  ///< after which a process is stopped
};

class benchmark_program {
 public:
  /// Asks the program for its benchmarks. Throws `input_error` if it lists none, or if one of its arguments sets what
  /// the gate must.
  benchmark_program(const std::filesystem::path& path, program_settings settings);

  /// A name that is registered again gets " #2", " #3" and so on.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Runs some of `names` in a fresh process. Each is called once before it is measured.
  [[nodiscard]] process_run run(std::span<const std::string> names, double min_seconds) const;

  /// It refers to this object.
  [[nodiscard]] benchmark_set benchmarks() const;

 private:
  [[nodiscard]] std::vector<std::string> command(std::vector<std::string> flags) const;
  [[nodiscard]] std::string list(const std::string& filter);
  [[nodiscard]] bool can_warm_up() const;

  std::filesystem::path path_;
  program_settings settings_;
  scratch_folder folder_;
  std::vector<std::string> names_;
  std::map<std::string, std::string> registered_names_;
  std::optional<double> startup_seconds_;
  mutable std::optional<bool> can_warm_up_;
  mutable std::map<std::string, double> first_call_seconds_;  ///< of those whose first call is far slower than the next
};

}  // namespace kwise
