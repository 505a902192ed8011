// Times real tables under a family's median, p99 and worst draw.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "bench/keys/key_set.hpp"
#include "bench/timing/contender.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// `who`, with the one function that `words` gives in every table that it makes.
contender with_fixed_draw(contender who, const word_stream& words);

/// Its k, or 0 if it claims no independence.
unsigned independence_of(const family_entry& family);

struct pricing_request {
  std::vector<std::string> families;
  std::vector<std::string> families_in_abseil;  ///< those of `families` that Abseil is timed under too
  std::shared_ptr<const key_source> keys;
  std::size_t slots = 0;  ///< half of them are filled
  std::size_t draws = 0;  ///< p99 is timed from 100 draws up
  run_settings settings;
};

void price_draws(const pricing_request& request, recorder& sink);

}  // namespace kwise
