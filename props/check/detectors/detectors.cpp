// The order of the search, and each stage's share of the work in nominal milliseconds at depth 1.
#include "props/check/detectors/detectors.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "props/check/detectors/race.hpp"

namespace kwise::check::detail {
namespace {

constexpr std::size_t everyone = race_round{}.entrants;

class itinerary {
 public:
  explicit itinerary(search& hunt) : hunt_(hunt), views_(key_views(hunt.spec())), core_(core_of(views_[0])) {}

  bool run(std::span<const subject_key> suspects) {
    if (try_suspects(suspects)) return true;
    if (hunt_.is_about_collisions()) {
      return try_common_collisions() || try_published() || try_rare_collisions() || try_other_views() ||
             find_colliding_keys_in_pools(hunt_, views_[0]) || try_collision_constant();
    }
    const bool has_pairs = hunt_.most_keys() >= 2;
    const std::size_t many_draws = hunt_.depth() >= 8 ? 1 << 26 : 1 << 23;
    return try_core() || (has_pairs && try_common_collisions()) || try_published() ||
           find_modular_dependency(hunt_, views_[0]) || find_xor_relation_in_grids(hunt_, views_[0]) ||
           find_repeated_draws(hunt_, views_[0], 1 << 19, 80) || try_broadly() || try_other_views() ||
           try_output_mixers() || try_deeply() ||
           (has_pairs && (try_rare_collisions() || find_colliding_keys_in_pools(hunt_, views_[0]))) ||
           find_repeated_draws(hunt_, views_[0], many_draws, 1000);
  }

 private:
  tuple_list core_of(const key_view& view) {
    return core_tuples(view, hunt_.most_keys(), hunt_.source().fresh_stream());
  }

  bool collisions(tuple_list pairs, std::string name, std::vector<race_round> rounds) {
    return run_race(hunt_, std::move(pairs), {std::move(name), race_kind::collisions, std::move(rounds)});
  }

  bool differences(tuple_list tuples, std::string name, std::vector<race_round> rounds, const mixer* undone = nullptr) {
    return !hunt_.is_about_collisions() &&
           run_race(hunt_, std::move(tuples), {std::move(name), race_kind::differences, std::move(rounds), undone});
  }

  bool rank(const tuple_list& tuples, const std::string& name, double milliseconds, const mixer* undone = nullptr) {
    return !hunt_.is_about_collisions() && !tuples.empty() &&
           find_bit_dependency(hunt_, tuples, milliseconds, name, undone);
  }

  /// Every test, on tuples that somebody had a reason to name. `share` scales the work.
  bool try_closely(const tuple_list& tuples, const std::string& whose, double share) {
    return rank(tuples, "GF(2) rank of " + whose, 100 * share) ||
           collisions(tuples, "collisions of " + whose, {{everyone, 256, 20 * share}}) ||
           differences(tuples, "differences of " + whose,
                       {{everyone, 1 << 12, 150 * share}, {16, 1 << 17, 150 * share}}) ||
           collisions(tuples, "collisions of " + whose, {{everyone, 1 << 14, 200 * share}, {32, 1 << 20, 300 * share}});
  }

  bool try_suspects(std::span<const subject_key> suspects) {
    std::unordered_set<subject_key> seen;
    std::vector<subject_key> keys;
    std::ranges::copy_if(suspects, std::back_inserter(keys),
                         [&](const subject_key& key) { return seen.insert(key).second; });
    if (keys.empty()) return false;
    const key_pool pool{keys.size(), [&](std::size_t at) { return keys[at]; }};
    return (hunt_.most_keys() >= 2 && find_colliding_keys(hunt_, pool, 200, "pool of your suspects")) ||
           find_xor_relation(hunt_, keys, "xor relations of your suspects") ||
           try_closely(suspect_tuples(keys, hunt_.most_keys()), "your suspects", 1 / std::min(1.0, hunt_.depth()));
  }

  bool try_published() {
    return try_closely(published_tuples(hunt_.spec(), hunt_.most_keys()), "published suspects", 0.25);
  }

  bool try_core() {
    return rank(core_, "GF(2) rank", 200) || differences(core_, "differences", {{everyone, 1024, 100}});
  }

  bool try_common_collisions() {
    pairs_ = integer_pairs(views_[0], hunt_.spec(), hunt_.source().fresh_stream());
    return collisions(pairs_, "collisions", {{everyone, 32, 40}}) ||
           collisions(string_pairs(hunt_.spec()), "collisions of strings", {{everyone, 32, 40}});
  }

  bool try_rare_collisions() {
    const double share = hunt_.is_about_collisions() ? 3 : 1;
    return collisions(pairs_, "collisions",
                      {{everyone, 1 << 12, 200 * share}, {256, 1 << 15, 60 * share}, {8, 1 << 19, 60 * share}}) ||
           collisions(string_pairs(hunt_.spec()), "collisions of strings",
                      {{everyone, 1 << 10, 80 * share}, {16, 1 << 15, 30 * share}}) ||
           collisions(core_, "collisions", {{everyone, 1 << 20, 80 * share}});
  }

  /// Telling 2/m from 1/m takes some 60 m draws, which only a few pairs can get: those whose difference a product
  /// moves to just below the output bits.
  bool try_collision_constant() {
    const unsigned bits = hunt_.spec().output_bits();
    const double draws = 64 * static_cast<double>(hunt_.spec().range()) / hunt_.claimed().order;
    if (draws > 0x1p22 * std::max(1.0, hunt_.depth())) return false;
    tuple_list pairs;
    for (const unsigned below : {2U, 1U, 3U}) {
      for (const unsigned word_bits : {bit_width(views_[0].max), 64U, 32U}) {
        if (word_bits < bits + below) continue;
        tuple_list shifted = shifted_pairs(views_[0], word_bits - bits - below);
        shifted.resize(std::min<std::size_t>(shifted.size(), below == 2 ? 4 : 1));
        append_tuples(pairs, std::move(shifted));
      }
    }
    const auto each = static_cast<std::size_t>(std::max(1024.0, draws / std::sqrt(std::max(1.0, hunt_.depth()))));
    return collisions(std::move(pairs), "collisions of shifted keys", {{everyone, each / 4, 800}, {2, each, 700}});
  }

  bool try_broadly() {
    const tuple_list broad = broad_tuples(views_[0], hunt_.most_keys(), hunt_.source().fresh_stream());
    const std::vector<race_round> rounds{{everyone, 1 << 10, 300}, {96, 1 << 14, 80}, {6, 1 << 17, 60}};
    return differences(broad, "differences", rounds) || rank(broad, "GF(2) rank", 250) ||
           differences(pairs_, "differences of pairs", {{everyone, 1 << 9, 120}, {32, 1 << 14, 30}}) ||
           rank(pairs_, "GF(2) rank of pairs", 100);
  }

  /// Weak biases never win an early round, so the plainest tuples get many draws regardless.
  bool try_deeply() {
    return differences(core_, "differences", {{everyone, 1 << 18, 400}}) ||
           differences({core_[0]}, "uniformity of one key", {{everyone, 1 << 21, 200}});
  }

  bool try_other_views() {
    tuple_list tuples;
    tuple_list pairs;
    for (const key_view& view : std::span(views_).subspan(1)) {
      append_tuples(tuples, core_of(view));
      for (const unsigned bit : {63U, 62U, 31U}) append_tuples(pairs, shifted_pairs(view, bit));
    }
    append_tuples(pairs, tuples);
    return (hunt_.most_keys() >= 2 &&
            collisions(pairs, "collisions in other key layouts", {{everyone, 1 << 10, 40}})) ||
           differences(tuples, "differences in other key layouts", {{everyone, 1 << 10, 200}, {16, 1 << 14, 30}}) ||
           rank(tuples, "GF(2) rank in other key layouts", 120);
  }

  bool try_output_mixers() {
    return std::ranges::any_of(common_mixers(), [&](const mixer& undone) {
      return hunt_.spec().max_value == low_mask(undone.bits) &&
             (differences(core_, "differences with a mixer undone", {{everyone, 1 << 10, 15}}, &undone) ||
              rank(core_, "GF(2) rank with a mixer undone", 15, &undone));
    });
  }

  search& hunt_;
  std::vector<key_view> views_;
  tuple_list core_;
  tuple_list pairs_;
};

}  // namespace

bool run_detectors(search& hunt, std::span<const subject_key> suspects) { return itinerary(hunt).run(suspects); }

}  // namespace kwise::check::detail
