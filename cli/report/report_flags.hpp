// What `kwise report` measures.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/key_flags.hpp"
#include "cli/subject_flags.hpp"

namespace kwise::cli {

class report_flags {
 public:
  /// The targets point into this object.
  std::vector<flag> flags();

  /// Throws `input_error` if any was given, for a report that only reads results.
  void require_none_given();

  /// The whole report, or a shorter one on the user's keys or families if there are any. Whatever is wrong with those
  /// is thrown here. This object must outlive the steps.
  [[nodiscard]] plan steps(const run_settings& settings, std::ostream& err);

 private:
  std::vector<std::string> families_;
  std::optional<std::string> claim_;
  key_flags keys_;
  subject_flags subject_;
};

}  // namespace kwise::cli
