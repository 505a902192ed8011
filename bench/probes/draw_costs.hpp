// What each draw of a family costs, so that a typical or a bad one can be picked and timed.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"
#include "bench/keys/key_set.hpp"

namespace kwise {

/// For each i below `count`, the probes per key of building a linear-probing table of `keys.stored` under
/// the function that `draws.fork(i)` gives. `slots` is a power of two, above the number of keys. A draw takes time
/// linear in `slots`, however bad it is.
std::vector<double> build_costs(const family_entry& family, const any_keys& keys, std::size_t slots,
                                const word_stream& draws, std::size_t count);

/// The number of the draw at quantile `q` of `costs`: 0.5 for the median, 1 for the worst.
std::size_t draw_at_quantile(std::span<const double> costs, double q);

}  // namespace kwise
