#include "baselines/subjects/pointer_function.hpp"

#include <algorithm>

#include "baselines/catalog/everyday_list.hpp"
#include "baselines/catalog/example_list.hpp"
#include "baselines/catalog/family_list.hpp"

namespace kwise {
namespace {

/// The drawn function itself stands in for the seed.
template <hash_family Function>
detail::pointer_function as_exported(word_stream& words) {
  static_assert(alignof(Function) >= alignof(std::uint64_t));
  const auto on_integers = [](const std::uint64_t* seed, std::uint64_t key) {
    return (*reinterpret_cast<const Function*>(seed))(key);
  };
  const auto on_bytes = [](const std::uint64_t* seed, const void* data, std::size_t size) {
    return (*reinterpret_cast<const Function*>(seed))(std::string_view(static_cast<const char*>(data), size));
  };
  const std::shared_ptr<const void> drawn = std::make_shared<Function>(Function::draw(words));
  return {{on_integers, on_bytes}, std::static_pointer_cast<const std::uint64_t>(drawn), Function::spec()};
}

}  // namespace

detail::pointer_function detail::draw_pointer_function(std::string_view family, word_stream& words) {
  pointer_function (*draw)(word_stream&) = nullptr;
  const auto consider = [&](auto named) {
    if (named.name == family) draw = as_exported<string_capable<typename decltype(named)::type>>;
  };
  for_each_family(consider);
  for_each_example(consider);
  for_each_everyday_hash(consider);
  if (draw == nullptr) throw std::invalid_argument("not a family of the catalog");
  return draw(words);
}

const family_entry& behind_pointer(const family_entry& listed) {
  static const std::vector<family_entry> wrapped = [] {
    std::vector<family_entry> entries;
    for (const std::string& name : all_family_names()) entries.push_back(*find_family(name));
    for (family_entry& entry : entries) {
      entry.draw = [name = entry.name](word_stream& words) {
        return any_function::holding(detail::draw_pointer_function(name, words));
      };
    }
    return entries;
  }();
  return wrapped.at(
      static_cast<std::size_t>(std::ranges::find(wrapped, listed.name, &family_entry::name) - wrapped.begin()));
}

}  // namespace kwise
