// Says how far a long check has got, and how long is left.
#pragma once

#include <chrono>
#include <ostream>
#include <thread>

#include "props/check/progress.hpp"

namespace kwise::cli {

/// While it lives, only it may write to `stream`: one line that rewrites itself on a terminal, and elsewhere a new
/// line every few seconds. A check that ends within `quiet_for` shows nothing. Open any subject first, as it starts a
/// thread.
class check_progress {
 public:
  /// `advice` is given once, if the check looks like taking over a minute.
  check_progress(std::ostream& stream, std::string advice,
                 std::chrono::milliseconds quiet_for = std::chrono::seconds(2));

  check::progress& meter() { return meter_; }

 private:
  check::progress meter_;
  std::jthread ticker_;
};

}  // namespace kwise::cli
