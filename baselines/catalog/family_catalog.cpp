#include "baselines/catalog/family_catalog.hpp"

#include <algorithm>
#include <kwise/families/string_hash.hpp>

#include "baselines/catalog/everyday_list.hpp"
#include "baselines/catalog/example_list.hpp"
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

std::span<const family_entry> example_catalog() {
  static const std::vector<family_entry> catalog = [] {
    std::vector<family_entry> entries;
    for_each_example([&]<class Family>(named_family<Family> family) {
      entries.push_back({std::string(family.name), std::string(family.summary), Family::spec(), &draw_any<Family>});
    });
    return entries;
  }();
  return catalog;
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

std::span<const family_entry> everyday_catalog() {
  static const std::vector<family_entry> catalog = [] {
    std::vector<family_entry> entries;
    for_each_everyday_hash([&]<class Family>(named_everyday<Family> hash) {
      entries.push_back({std::string(hash.name), std::string(hash.summary), Family::spec(), &draw_any<Family>,
                         hash.home, hash.is_for_strings});
    });
    return entries;
  }();
  return catalog;
}

const family_entry* find_family(std::string_view name) {
  for (const auto catalog : {family_catalog(), example_catalog(), everyday_catalog()}) {
    const auto found = std::ranges::find(catalog, name, &family_entry::name);
    if (found != catalog.end()) return &*found;
  }
  return nullptr;
}

std::vector<std::string> family_names() {
  std::vector<std::string> names;
  for (const family_entry& family : family_catalog()) names.push_back(family.name);
  return names;
}

std::vector<std::string> all_family_names() {
  std::vector<std::string> names = family_names();
  for (const family_entry& family : example_catalog()) names.push_back(family.name);
  for (const family_entry& hash : everyday_catalog()) names.push_back(hash.name);
  return names;
}

}  // namespace kwise
