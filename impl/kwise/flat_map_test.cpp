#include <gtest/gtest.h>

#include <kwise/flat_map.hpp>
#include <string>

template class kwise::flat_map<int, int>;
template class kwise::flat_map<std::string, std::string, kwise::multiply_add_shift>;

namespace kwise {
namespace {

TEST(flat_map, finds_what_was_inserted) {
  flat_map<std::uint64_t, int> map;
  for (int i = 0; i < 1000; ++i) map[static_cast<std::uint64_t>(i)] = i;
  for (int i = 0; i < 1000; i += 2) map.erase(static_cast<std::uint64_t>(i));
  for (int i = 0; i < 1000; ++i) EXPECT_EQ(map.contains(static_cast<std::uint64_t>(i)), i % 2 == 1);
}

}  // namespace
}  // namespace kwise
