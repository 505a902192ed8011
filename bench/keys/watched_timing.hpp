// A user's hash is timed in this process, under seeds that nothing has tried before. It may crash or hang on one.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "baselines/subjects/loaded_library.hpp"
#include "baselines/subjects/user_family.hpp"

namespace kwise {

/// While one lives, what `own` print goes nowhere. If one of them crashes, calls `exit` or outlasts its timeout, the
/// process says so and ends with exit code 2: its memory can no longer be trusted. There may be one at a time.
class watched_timing {
 public:
  explicit watched_timing(const std::vector<const user_family*>& own);
  watched_timing(const watched_timing&) = delete;
  watched_timing& operator=(const watched_timing&) = delete;
  ~watched_timing();

 private:
  struct watch;
  std::unique_ptr<watch> watch_;
};

}  // namespace kwise
