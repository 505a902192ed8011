#include "baselines/catalog/family_catalog.hpp"

#include <algorithm>
#include <kwise/families/string_hash.hpp>

#include "baselines/catalog/family_list.hpp"

namespace kwise {
namespace {

template <hash_family Family>
any_function draw_any(word_stream& words) {
  if constexpr (Family::spec().max_key >= string_hash::max_value) {
    return any_function::holding(string_capable<Family>::draw(words));
  } else {
    return any_function::holding(Family::draw(words));
  }
}

}  // namespace

std::span<const family_entry> family_catalog() {
  static const std::vector<family_entry> catalog = [] {
    std::vector<family_entry> entries;
    for_each_family([&]<class Family>(named_family<Family> family) {
      entries.push_back({std::string(family.name), std::string(family.summary), Family::spec(), &draw_any<Family>});
    });
    return entries;
  }();
  return catalog;
}

const family_entry* find_family(std::string_view name) {
  const auto found = std::ranges::find(family_catalog(), name, &family_entry::name);
  return found == family_catalog().end() ? nullptr : &*found;
}

std::vector<std::string> family_names() {
  std::vector<std::string> names;
  for (const family_entry& family : family_catalog()) names.push_back(family.name);
  return names;
}

}  // namespace kwise
