#include "props/check/verdict_matrix_steps.hpp"

#include <gmock/gmock.h>

#include "baselines/catalog/family_catalog.hpp"
#include "reports/results/selection.hpp"

namespace kwise {
namespace {

class catalog_at_width : public testing::TestWithParam<unsigned> {};

TEST_P(catalog_at_width, survives_its_claims_and_falls_above_them) {
  subject_options shape;
  if (GetParam() != 64) shape.max_value = detail::low_mask(GetParam());
  results_file file;
  recorder sink(file);
  for (const step& each : verdict_matrix_steps({.level = effort::quick}, shape)) each.run(sink);

  std::vector<std::string> names = family_names();
  names.insert(names.end(), {"nh", "string-poly"});
  for (const std::string& name : names) {
    const family_entry& family = *find_family(name);
    const selection verdicts = selection(file.results).metric("refuted").where({{"family", family.name}});
    const claim_kind kind = family.spec.claimed.kind;
    ASSERT_FALSE(verdicts.empty()) << family.name;
    if (kind == claim_kind::almost_universal && GetParam() != 64) {
      EXPECT_EQ(verdicts.first()->label("role").text(), "undeclared") << "its bound is for the whole value";
    } else if (kind != claim_kind::none) {
      EXPECT_EQ(verdicts.first()->value, 0) << family.name << ": " << verdicts.first()->method;
    } else if (GetParam() == 64) {
      // Only collisions, at 2^-29, keep narrow5 from being 5-independent. It must fall further up instead.
      EXPECT_EQ(verdicts.last()->label("claim").text(), name == "narrow5" ? "8-independent" : "2-independent");
    }
    // A quick matrix has too few draws for XXH3's collisions once it is narrowed.
    if (kind == claim_kind::pseudorandom || (kind == claim_kind::none && GetParam() != 64)) continue;
    EXPECT_EQ(verdicts.last()->value, 1) << family.name << " as " << verdicts.last()->label("claim").text();
  }
}

INSTANTIATE_TEST_SUITE_P(bits, catalog_at_width, testing::Values(64U, 32U, 16U, 8U), testing::PrintToStringParamName());

}  // namespace
}  // namespace kwise
