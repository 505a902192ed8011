#include "bench/stress/request_checks.hpp"

#include <fmt/format.h>

#include <bit>

#include "support/memory_budget.hpp"
#include "support/numbers.hpp"

namespace kwise::detail {

void require_sensible(const stress_request& request, std::size_t most_slots) {
  constexpr std::size_t least_slots = 64;
  constexpr std::size_t least_keys = 16;
  if (request.slots < least_slots || request.slots > most_slots || !std::has_single_bit(request.slots)) {
    throw input_error(fmt::format("--slots must be a power of two from {} to {}, not {}", least_slots,
                                  format_size(static_cast<double>(most_slots)), request.slots));
  }
  if (!(request.load > 0 && request.load < 1))
    throw input_error(fmt::format("--load must be above 0 and below 1, not {}", request.load));
  if (request.keys() < least_keys) {
    throw input_error(fmt::format("{} slots at load {} hold fewer than {} keys; raise --slots or --load", request.slots,
                                  request.load, least_keys));
  }
  if (!(request.limit > 1)) {
    throw input_error(
        fmt::format("--limit is a multiple of what random keys cost, so it must be above 1, not {}", request.limit));
  }
  // A selection holds 16 keys for each that it keeps, twice over.
  const double bytes_per_key = request.strings ? 48 * (64 + static_cast<double>(request.lengths.min)) : 64 * 8;
  require_memory(static_cast<double>(request.keys()) * bytes_per_key,
                 fmt::format("a search in {} slots", format_size(static_cast<double>(request.slots))));
}

}  // namespace kwise::detail
