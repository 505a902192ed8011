// A pair that collides once in 10^8 draws shows in no pilot. So a few pairs are counted straight away as a
// confirmation.
#include <algorithm>
#include <atomic>

#include "props/check/binomial.hpp"
#include "props/check/detectors/detectors.hpp"

namespace kwise::check::detail {
namespace {

bool confirm_any_pair(search& hunt, std::span<const subject_key> keys, std::size_t draws, const std::string& name) {
  const std::size_t count = keys.size();
  const bool wide = hunt.spec().is_wide();
  const std::size_t row = count * hunt.spec().value_words();
  std::vector<std::atomic<std::uint64_t>> hits(count * count);
  hunt.source().for_each_block(keys, draws, seed_choice::fresh,
                               [&](std::size_t /*first*/, std::span<std::uint64_t> values) {
                                 for (; !values.empty(); values = values.subspan(row)) {
                                   for (std::size_t second = 1; second < count; ++second) {
                                     for (std::size_t first = 0; first < second; ++first) {
                                       if (value_at(values, first, wide) == value_at(values, second, wide))
                                         ++hits[first * count + second];
                                     }
                                   }
                                 }
                               });

  std::vector<witness> pairs;
  for (std::size_t second = 1; second < count; ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const event pair{.keys = {keys[first], keys[second]}};
      evidence seen{draws, hits[first * count + second], allowed_probability(pair, hunt.spec(), hunt.claimed())};
      seen.log_p_value = log_binomial_tail(seen.hits, draws, seen.allowed);
      pairs.push_back({pair, seen});
    }
  }
  const witness& likeliest =
      *std::ranges::min_element(pairs, {}, [](const witness& pair) { return pair.seen.log_p_value; });
  if (hunt.confirm_likeliest(likeliest.happening, likeliest.seen, pairs.size(), name)) return true;
  coverage stage{name, pairs.size(), draws};
  const auto trials = static_cast<double>(draws);
  stage.visible_collision_rate = std::max(frequency_with_surprise(40, trials, likeliest.seen.allowed), 4 / trials);
  hunt.record(stage);
  return false;
}

}  // namespace

bool find_rare_collision(search& hunt, std::span<const subject_key> keys, double milliseconds,
                         const std::string& name) {
  const auto draws = static_cast<std::size_t>(
      std::min(most_rare_draws * hunt.depth(), hunt.allowance(milliseconds) / hunt.source().draw_cost(keys)));
  // A first, short count spares the long one where the collision is not so rare.
  return draws >= 64 && (confirm_any_pair(hunt, keys, draws / 64, name) || confirm_any_pair(hunt, keys, draws, name));
}

}  // namespace kwise::check::detail
