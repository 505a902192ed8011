// Checks, with nothing but the library, that every vector path of this CPU gives the portable values and that the map
// works on it. The tests build it against the installed package, and CI also for aarch64.
#include <cstdint>
#include <iostream>
#include <kwise/flat_map.hpp>
#include <vector>

namespace {

template <std::size_t K>
bool paths_agree(const std::vector<std::uint64_t>& keys) {
  kwise::word_stream words(K);
  const auto function = kwise::polynomial<K>::draw(words);
  std::vector<std::uint64_t> expected(keys.size());
  function.hash_batch(keys, expected, kwise::vector_path::portable);
  bool agree = true;
  for (const kwise::vector_path path : kwise::all_vector_paths) {
    if (!kwise::can_run(path)) continue;
    std::vector<std::uint64_t> values(keys.size());
    function.hash_batch(keys, values, path);
    agree = agree && values == expected;
  }
  for (std::size_t i = 0; i < keys.size(); ++i) agree = agree && function(keys[i]) == expected[i];
  return agree;
}

/// A digest of a seeded map's iteration order, or 0 if the map gave a wrong answer.
std::uint64_t layout_digest(const std::vector<std::uint64_t>& keys) {
  kwise::flat_map<std::uint64_t, std::uint64_t> map(kwise::table_seed{1});
  map.insert_batch(keys, keys);
  for (std::size_t i = 0; i < keys.size(); i += 2) map.erase(keys[i]);
  std::vector<const std::uint64_t*> found(keys.size());
  map.find_batch(keys, found);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i % 2 == 0 ? found[i] != nullptr : found[i] == nullptr || *found[i] != keys[i]) return 0;
  }
  std::uint64_t digest = 0;
  for (const auto& [key, value] : map) digest = digest * 31 + key;
  return digest;
}

}  // namespace

int main() {
  kwise::word_stream words(1);
  std::vector<std::uint64_t> keys{0, ~std::uint64_t{0}, std::uint64_t{1} << 63};
  while (keys.size() < 3275) keys.push_back(words());
  const bool agree = paths_agree<2>(keys) && paths_agree<3>(keys) && paths_agree<4>(keys) && paths_agree<5>(keys);
  const std::uint64_t digest = layout_digest(keys);
  std::cerr << "path: " << to_string(kwise::fastest_vector_path()) << '\n';
  std::cout << "layout: " << digest << '\n';
  return agree && digest != 0 ? 0 : 1;
}
