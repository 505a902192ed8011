#include "props/check/testing/zoo.hpp"

#include <gmock/gmock.h>

#include <cstdlib>

#include "props/check/check_json.hpp"
#include "props/check/matchers.hpp"

namespace kwise::check {
namespace {

std::string specimen_name(const testing::TestParamInfo<zoo::specimen>& info) { return info.param.box->spec().name; }

double shallow_depth() {
  const char* const depth = std::getenv("KWISE_ZOO_DEPTH");
  return depth != nullptr ? std::stod(depth) : 0.02;
}

class planted_bug : public testing::TestWithParam<zoo::specimen> {};

TEST_P(planted_bug, is_refuted_by_a_witness_that_replays) {
  const subject& box = *GetParam().box;
  const claim claimed = parse_claim(GetParam().claimed);
  // Most fall to a shallow search, which saves much time. All must fall to the default one.
  outcome checked = run(box, claimed, {.depth = shallow_depth()});
  if (checked.found != verdict::refuted) checked = run(box, claimed);
  ASSERT_EQ(checked.found, verdict::refuted) << describe(checked);
  RecordProperty("witness", checked.shown->detector + ": " + formula(checked.shown->happening, box.spec()));
  if (claimed.kind != claim_kind::min_wise) {
    EXPECT_LE(checked.shown->happening.keys.size(), is_about_pairs(claimed) ? 2 : claimed.order);
  }
  EXPECT_GT(checked.shown->seen.frequency(), checked.shown->seen.allowed);
  if (checked.shown->seen.draws > 1 << 20) return;  // the replay would take longer than the check
  const witness_file saved = parse_witness_file(to_json(checked, subject_origin::file), "witness");
  EXPECT_EQ(saved.claimed, claimed);
  EXPECT_EQ(replay(box, saved.claimed, saved.shown).found, verdict::refuted) << describe(checked);
}

INSTANTIATE_TEST_SUITE_P(integers, planted_bug, testing::ValuesIn(zoo::integer_bugs()), specimen_name);
INSTANTIATE_TEST_SUITE_P(strings, planted_bug, testing::ValuesIn(zoo::string_bugs()), specimen_name);
INSTANTIATE_TEST_SUITE_P(hidden, planted_bug, testing::ValuesIn(zoo::hidden_bugs()), specimen_name);
INSTANTIATE_TEST_SUITE_P(later, planted_bug, testing::ValuesIn(zoo::later_bugs()), specimen_name);
INSTANTIATE_TEST_SUITE_P(bounded, planted_bug, testing::ValuesIn(zoo::bounded_claim_bugs()), specimen_name);

class sound_family : public testing::TestWithParam<zoo::specimen> {};

TEST_P(sound_family, survives) {
  EXPECT_THAT(GetParam().box, survives(GetParam().claimed, {.depth = shallow_depth()}));
}

INSTANTIATE_TEST_SUITE_P(zoo, sound_family, testing::ValuesIn(zoo::sound_families()), specimen_name);
INSTANTIATE_TEST_SUITE_P(bounded, sound_family, testing::ValuesIn(zoo::sound_bounded_claims()), specimen_name);

}  // namespace
}  // namespace kwise::check
