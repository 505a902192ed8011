#include "bench/plans/probe_report.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "baselines/catalog/family_catalog.hpp"
#include "bench/probes/testing/recorded.hpp"

namespace kwise {
namespace {

TEST(linear_probing_report, has_a_step_for_every_family_on_every_everyday_key_set) {
  const plan steps = linear_probing_report_steps({.level = effort::quick});
  for (const family_entry& family : family_catalog()) {
    for (const char* keys : {"dense", "stride:4096", "grid", "intervals", "hypercube", "words", "macs"}) {
      EXPECT_GE(std::ranges::count(steps, "probes of " + family.name + " on " + keys, &step::title), 1);
    }
  }
}

TEST(linear_probing_report, a_step_records_the_same_whichever_others_run) {
  plan steps = linear_probing_report_steps({.level = effort::quick});
  std::erase_if(steps, [](const step& each) { return each.title != "probes of poly5 on subspace"; });
  const recorded all(steps);
  EXPECT_THAT(selection(all.results).distinct("experiment"), testing::ElementsAre("everyday", "bad_keys"));
  EXPECT_EQ(recorded({steps.back()})["hit_probes"], all["hit_probes"]);
}

}  // namespace
}  // namespace kwise
