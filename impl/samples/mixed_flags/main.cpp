#include <kwise/flat_map.hpp>

using use_maps = bool(kwise::flat_map<std::uint64_t, int>&, kwise::word_stream&);
use_maps plain, native, no_exceptions;

int main() {
  kwise::flat_map<std::uint64_t, int> shared;
  kwise::word_stream words(1);
  for (use_maps* use : {plain, native, no_exceptions, plain}) {
    if (!use(shared, words)) return 1;
  }
  return shared.size() == 4000 ? 0 : 1;
}
