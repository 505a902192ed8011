#include "bench/probes/table_shape.hpp"

#include <gmock/gmock.h>

#include "support/input_error.hpp"

namespace kwise {
namespace {

class thousand_keys final : public key_source {
 public:
  [[nodiscard]] std::string name() const override { return "ids.txt"; }
  [[nodiscard]] bool has_strings() const override { return false; }
  [[nodiscard]] std::optional<std::size_t> size() const override { return 1000; }
  [[nodiscard]] any_keys take(std::size_t /*count*/, std::uint64_t /*max_key*/, word_stream /*words*/) const override {
    return {};
  }
};

using testing::FieldsAre;

TEST(table_shape, a_generator_fills_the_table_to_the_load) {
  EXPECT_THAT(choose_shape(*generated_keys("dense"), {}, {}), FieldsAre(65536, 32768, 0.5));
  EXPECT_THAT(choose_shape(*generated_keys("dense"), 16, 0.999), FieldsAre(16, 15, 0.999));
}

TEST(table_shape, a_file_goes_in_whole_unless_a_load_is_given) {
  EXPECT_THAT(choose_shape(thousand_keys(), {}, {}), FieldsAre(2048, 1000, 1000.0 / 2048));
  EXPECT_THAT(choose_shape(thousand_keys(), 1024, {}), FieldsAre(1024, 1000, 1000.0 / 1024));
  EXPECT_THAT(choose_shape(thousand_keys(), {}, 0.75), FieldsAre(1024, 768, 0.75));
  EXPECT_THROW(choose_shape(thousand_keys(), 512, {}), input_error);
}

TEST(table_shape, impossible_tables_are_refused) {
  const auto dense = generated_keys("dense");
  for (const double load : {0.0, -0.5, 1.0, 1.5, 1e-9})
    EXPECT_THROW(choose_shape(*dense, 1024, load), input_error) << load;
  for (const std::size_t slots : {0UL, 1UL, 1000UL, 1UL << 50, ~0UL}) {
    EXPECT_THROW(choose_shape(*dense, slots, {}), input_error) << slots;
  }
  EXPECT_THROW(choose_draws(0, 1024, {}), input_error);
  EXPECT_THROW(choose_draws(~0UL, 1024, {}), input_error);
}

}  // namespace
}  // namespace kwise
