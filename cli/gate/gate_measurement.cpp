#include "cli/gate/gate_measurement.hpp"

#include <array>
#include <string>

#include "baselines/subjects/family_subject.hpp"
#include "bench/counts/count_sheet.hpp"
#include "bench/counts/exact_counts.hpp"
#include "bench/counts/registered_totals.hpp"
#include "props/check/check.hpp"

namespace kwise::cli {
namespace {

struct gated_claim {
  const char* family;
  const char* claimed;
};

/// Each holds, or fails by so much that no rounding in the checker's statistics could turn its verdict.
constexpr std::array<gated_claim, 8> gated_claims{{{"multiply-shift", "2-universal"},
                                                   {"multiply-shift", "2-independent"},
                                                   {"multiply-add-shift", "2-independent"},
                                                   {"multiply-add-shift", "3-independent"},
                                                   {"tabulation", "3-independent"},
                                                   {"tabulation", "4-independent"},
                                                   {"poly4", "5-independent"},
                                                   {"poly5", "5-independent"}}};

void record_gated_verdict(const gated_claim& gated, std::uint64_t seed, recorder& sink) {
  const check::outcome checked = check::run(*family_subject(*find_family(gated.family)),
                                            check::parse_claim(gated.claimed), {.seed = seed, .depth = 0.02});
  count_sheet({{"family", gated.family}, {"claim", gated.claimed}}, sink)
      .add("refuted", "claims", checked.found == check::verdict::refuted ? 1 : 0);
}

}  // namespace

plan gate_count_steps(std::uint64_t seed) {
  plan steps = exact_count_steps(seed);
  for (const gated_claim& gated : gated_claims) {
    steps.push_back({std::string("checking ") + gated.family, 0.05,
                     [&gated, seed](recorder& sink) { record_gated_verdict(gated, seed, sink); }});
  }
  append(steps, registered_count_steps(seed));
  return steps;
}

}  // namespace kwise::cli
