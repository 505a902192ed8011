#pragma once

#include "reports/results/recording.hpp"

namespace kwise {

/// The experiment "answer", on which a report's first screen rests. In one comparison it times the peers, and our table
/// at each k, in the `case` "random" and in the `case` "worst": on the worst keys, and under the worst draw, that this
/// run can find.
step answer_step(const run_settings& settings);

}  // namespace kwise
