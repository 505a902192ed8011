// Compiled once for each set of flags, with USE_MAPS as the name of its function.
#include <kwise/families/carter_wegman.hpp>
#include <kwise/families/dot_product.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/narrow5.hpp>
#include <kwise/families/random_function.hpp>
#include <kwise/families/thorup_zhang.hpp>
#include <kwise/flat_map.hpp>
#include <kwise/flat_set.hpp>
#include <string>
#include <vector>

namespace {

template <class... Families>
bool sets_work() {
  const auto works = [](auto set) {
    for (std::uint32_t key = 0; key < 100; ++key) set.insert(key);
    auto copy = set;
    copy.merge(set);
    return copy == set && copy.erase(7) == 1 && !copy.contains(7);
  };
  return (works(kwise::flat_set<std::uint32_t, Families>()) && ...);
}

}  // namespace

/// Checks what other files have put into `shared`, and adds to it.
bool USE_MAPS(kwise::flat_map<std::uint64_t, int>& shared, kwise::word_stream& words) {
  std::vector<std::uint64_t> keys;
  for (const auto& element : shared) keys.push_back(element.first);
  std::vector<const int*> values(keys.size());
  shared.find_batch(keys, values);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (values[i] != &shared.at(keys[i])) return false;
  }
  for (int i = 0; i < 1000; ++i) shared[words()] = i;

  kwise::flat_map<std::string, int> names{{"a name of some length", 1}};
  kwise::flat_map<std::pair<int, double>, int> pairs(kwise::table_seed{1});
  pairs[{1, 2.0}] = 3;
  using namespace kwise;
  return names.contains("a name of some length") && erase_if(pairs, [](const auto&) { return true; }) == 1 &&
         sets_work<multiply_shift, multiply_add_shift, carter_wegman, dot_product, narrow5, polynomial<3>,
                   polynomial<5, mersenne61>, polynomial<5, mersenne89>, simple_tabulation, thorup_zhang,
                   random_function>();
}
