// The flag --shard, for every command whose plan has several steps.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "reports/results/shards.hpp"

namespace kwise::cli {

class shard_flag {
 public:
  /// `planning` and then --shard, whose target points into this object. `planning` are the flags of `command` that say
  /// what to measure: shards merge only if those were the same.
  std::vector<flag> after(std::string command, std::vector<flag> planning);

  /// Nothing if the flag was not given. Throws `input_error` if it is malformed.
  [[nodiscard]] std::optional<shard_choice> choice() const;

  /// `run_plan` on all of `steps`, or on the chosen shard of them.
  [[nodiscard]] results_file run(const plan& steps, const run_settings& settings, const console& io) const;

 private:
  [[nodiscard]] std::string command_line() const;

  std::string command_;
  std::vector<flag> planning_;
  std::optional<std::string> text_;
};

}  // namespace kwise::cli
