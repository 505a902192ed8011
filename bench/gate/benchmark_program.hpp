// Any Google Benchmark program, driven through the library's own flags.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "bench/gate/trial.hpp"
#include "reports/gate/rules.hpp"
#include "support/scratch_folder.hpp"

namespace kwise {

struct program_settings {
  std::vector<std::string> arguments;  ///< the program's own
  benchmark_clock clock = benchmark_clock::declared;
  double patience_seconds = 10;  ///< after which a process is stopped
};

class benchmark_program {
 public:
  /// Asks the program for its benchmarks. Throws `input_error` if it lists none.
  benchmark_program(const std::filesystem::path& path, program_settings settings);

  /// A name that is registered again gets " #2", " #3" and so on.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Runs one of `names` in a fresh process.
  [[nodiscard]] trial run(const std::string& name, double min_seconds) const;

 private:
  [[nodiscard]] std::vector<std::string> command(std::vector<std::string> flags) const;

  std::filesystem::path path_;
  program_settings settings_;
  scratch_folder folder_;
  std::vector<std::string> names_;
  std::map<std::string, std::string> registered_names_;
};

}  // namespace kwise
