// The order of the search, and each stage's share of the work in nominal milliseconds at depth 1.
#include "props/check/detectors/detectors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "props/check/detectors/race.hpp"
#include "props/check/shrink.hpp"

namespace kwise::check::detail {
namespace {

constexpr std::size_t everyone = race_round{}.entrants;
constexpr std::size_t few_suspects = 8;
constexpr double longest_count = 17000;  // of a few suspects
constexpr std::string_view yours = "your suspects";

struct stage {
  std::string name;
  double milliseconds = 0;  ///< about what it spends, which only the meter needs. A stage with none does not apply.
  std::function<bool()> run;
};

class itinerary {
 public:
  itinerary(search& hunt, std::span<const subject_key> suspects)
      : hunt_(hunt), views_(key_views(hunt.spec())), core_(core_of(views_[0])) {
    std::unordered_set<subject_key> seen;
    std::ranges::copy_if(suspects, std::back_inserter(suspects_),
                         [&](const subject_key& key) { return seen.insert(key).second; });
  }

  bool run() {
    const std::vector<stage> all = stages();
    progress* const meter = hunt_.chosen().meter;
    double total = 0;
    for (const stage& each : all) total += each.milliseconds;
    if (meter != nullptr) meter->plan(hunt_.allowance(total));
    return std::ranges::any_of(all, [&](const stage& each) {
      if (each.milliseconds == 0) return false;
      if (meter != nullptr) meter->begin(each.name, hunt_.allowance(each.milliseconds));
      return each.run();
    });
  }

 private:
  std::vector<stage> stages() {
    const subject_spec& spec = hunt_.spec();
    const claim claimed = hunt_.claimed();
    const auto when = [](bool applies, double milliseconds) { return applies ? milliseconds : 0; };
    const bool pairs = hunt_.most_keys() >= 2;
    const bool minima = claimed.kind == claim_kind::min_wise;
    const bool universality = is_about_pairs(claimed);
    const bool independence = hunt_.is_about_independence();
    const bool joint = independence && !spec.is_wide();  // a wide value gets these stages a part at a time
    const bool strings = spec.takes_bytes && !is_a_part_;
    const double longest = std::min(1.0, static_cast<double>(spec.max_bytes) / subject_spec::longest_key);
    const double sweep = std::pow(std::min(1.0, static_cast<double>(spec.max_bytes) / 1024), 3) + longest * longest;
    const bool has_few_suspects = suspects_.size() >= 2 && suspects_.size() <= few_suspects && !is_a_part_;
    const double long_count = std::min(longest_count, most_rare_draws * hunt_.source().draw_cost(suspects_) / 1e6);
    const key_view& view = views_[0];
    return {
        {std::string(yours), when(!suspects_.empty(), 800), [this] { return try_suspects(); }},
        {"small sets", when(minima, 300), [&] { return find_unfair_minimum(hunt_, view, 64, 300); }},
        {"the plainest keys", when(independence, 100), [this] { return try_core(); }},
        {"common collisions", when(pairs, 50), [this] { return try_common_collisions(); }},
        {"reading the code", when(hunt_.chosen().reader && bounds_collisions(claimed), 500),
         [this] { return try_reading(); }},
        {"published suspects", when(hunt_.chosen().stored_pairs, 150), [this] { return try_published(); }},
        {"solving for collisions", when(pairs, 20), [this] { return find_linear_collision(hunt_); }},
        {"linear relations", when(joint, 150), [this] { return try_relations(); }},
        {"each length alone", when(independence && strings, 1 + 250 * sweep),
         [this] { return find_uneven_lengths(hunt_); }},
        {"each byte of each length", when(pairs && strings, 1 + 400 * sweep),
         [this] { return find_ignored_bytes(hunt_); }},
        {"your suspects, at length", when(has_few_suspects && bounds_collisions(claimed), long_count),
         [this] {
           return find_rare_collision(hunt_, suspects_, longest_count, fmt::format("rare collisions of {}", yours));
         }},
        {"biased differences", when(universality && scores_differences(), 700), [this] { return try_biased_pairs(); }},
        {"keys at every bit position", when(independence, joint ? 800 : 300), [this] { return try_broadly(); }},
        {"larger sets", when(minima, 3000), [this] { return try_larger_sets(); }},
        {"other key layouts", when(!minima, independence ? 350 : 40), [this] { return try_other_views(); }},
        {"mixers undone", when(joint, 150), [this] { return try_output_mixers(); }},
        {"small biases", when(joint, 550), [this] { return try_deeply(); }},
        {"rare collisions", when(bounds_collisions(claimed), universality ? 1300 : 450),
         [this] { return try_rare_collisions(); }},
        {"pools of keys", when(pairs, 400), [&] { return find_colliding_keys_in_pools(hunt_, view); }},
        {"the collision constant", when(universality, 50), [this] { return try_collision_constant(); }},
        {"parts of the value", when(spec.is_wide() && !parts().empty(), independence ? 3500 : 1500),
         [this] { return try_parts(); }},
        {"the low and top bits", when(independence && pairs && !is_a_part_, 100), [this] { return try_weak_bits(); }},
        {"repeated draws", when(joint, 900),
         [&] { return find_repeated_draws(hunt_, view, hunt_.depth() >= 8 ? 1 << 26 : 1 << 23, 1000); }}};
  }

  /// A bias of a xor or a difference can only refute a bound that is near 1/m.
  [[nodiscard]] bool scores_differences() const {
    const subject_spec& spec = hunt_.spec();
    if (spec.is_wide()) return false;
    return hunt_.is_about_independence() ||
           (is_about_differences(hunt_.claimed()) && least_epsilon_ * spec.value_count() < 128);
  }

  tuple_list core_of(const key_view& view) {
    return core_tuples(view, hunt_.most_keys(), hunt_.source().fresh_stream());
  }

  bool collisions(tuple_list pairs, std::string name, std::vector<race_round> rounds) {
    return run_race(hunt_, std::move(pairs), {std::move(name), race_kind::collisions, std::move(rounds)});
  }

  bool differences(tuple_list tuples, std::string name, std::vector<race_round> rounds, const mixer* undone = nullptr) {
    if (!hunt_.is_about_independence()) {
      std::erase_if(tuples, [](const key_tuple& tuple) { return tuple.weights != std::vector{1, -1}; });
    }
    return scores_differences() &&
           run_race(hunt_, std::move(tuples), {std::move(name), race_kind::differences, std::move(rounds), undone});
  }

  bool rank(const tuple_list& tuples, const std::string& name, double milliseconds, const mixer* undone = nullptr) {
    const bool has_plain_bits = !hunt_.spec().is_wide() || hunt_.spec().has_binary_range();
    return hunt_.is_about_independence() && has_plain_bits && !tuples.empty() &&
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

  bool try_suspects() {
    constexpr std::size_t largest_set = 1024;
    const std::string whose(yours);
    const key_pool pool{suspects_.size(), [&](std::size_t at) { return suspects_[at]; }};
    const double share = 1 / std::min(1.0, hunt_.depth());
    const auto first_few = std::span(suspects_).first(std::min(largest_set, suspects_.size()));
    return (hunt_.claimed().kind == claim_kind::min_wise &&
            find_unfair_minimum(hunt_, {first_few.begin(), first_few.end()}, 1000 * share,
                                "minima of " + whose + ", in sets")) ||
           (hunt_.most_keys() >= 2 && find_colliding_keys(hunt_, pool, 200, "pool of " + whose)) ||
           find_xor_relation(hunt_, suspects_, "xor relations of " + whose) ||
           try_closely(suspect_tuples(suspects_, hunt_.most_keys()), whose, share);
  }

  bool try_reading() {
    std::optional<std::string> reason = hunt_.chosen().reader->find_pair(hunt_);
    if (reason) hunt_.explain_witness(std::move(*reason));
    return reason.has_value();
  }

  bool try_published() {
    return try_closely(published_tuples(hunt_.spec(), hunt_.most_keys()), "published suspects", 0.25);
  }

  bool try_core() {
    return rank(core_, "GF(2) rank", 200) || differences(core_, "differences", {{everyone, 1024, 100}});
  }

  bool try_common_collisions() {
    pairs_ = integer_pairs(views_[0], hunt_.spec(), hunt_.source().fresh_stream());
    return collisions(pairs_, "collisions", {{everyone, 32, 40}}) || find_colliding_short_strings(hunt_) ||
           collisions(string_pairs(hunt_.spec()), "collisions of strings", {{everyone, 32, 40}});
  }

  bool try_relations() {
    return find_modular_dependency(hunt_, views_[0]) || find_xor_relation_in_grids(hunt_, views_[0]) ||
           find_repeated_draws(hunt_, views_[0], 1 << 19, 80);
  }

  bool try_biased_pairs() {
    return differences(pairs_, "differences of pairs", {{everyone, 1 << 10, 300}, {64, 1 << 15, 100}}) ||
           differences(string_pairs(hunt_.spec()), "differences of strings", {{everyone, 1 << 10, 100}}) ||
           differences(core_, "differences", {{everyone, 1 << 19, 300}});
  }

  bool try_larger_sets() {
    const double for_each_layout = 300 / static_cast<double>(views_.size());
    return find_unfair_minimum(hunt_, views_[0], 8, 700) || find_unfair_minimum(hunt_, views_[0], 64, 1000) ||
           find_unfair_minimum(hunt_, views_[0], 1024, 1000) ||
           std::ranges::any_of(std::span(views_).subspan(1), [&](const key_view& view) {
             std::vector<subject_key> keys;
             for (std::uint64_t number = 0; number < 32; ++number) keys.push_back(view.key(number));
             return find_unfair_minimum(hunt_, std::move(keys), for_each_layout,
                                        "minima in other key layouts, of sets");
           });
  }

  bool try_rare_collisions() {
    const double share = hunt_.is_about_independence() ? 1 : 3;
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
    const double draws = 64 / pair_bound(hunt_.claimed(), hunt_.spec(), core_[0].keys);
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

  /// The 64-bit parts of a wide value for which the claim must hold too.
  [[nodiscard]] std::vector<bit_field> parts() const {
    if (!hunt_.spec().is_wide()) return {};
    std::vector<bit_field> fields = ends_of(hunt_.spec());
    std::erase_if(fields, [&](bit_field bits) { return !holds_for_bits(hunt_.claimed(), hunt_.spec(), bits); });
    return fields;
  }

  /// The search of a part counts as one more detector, so what it finds is confirmed again here.
  bool try_parts() {
    for (const bit_field bits : parts()) {
      const auto part = part_of(hunt_.source().box(), bits);
      sampler source = hunt_.source().of(*part);
      const options halved{.depth = hunt_.depth() / 2, .stored_pairs = hunt_.chosen().stored_pairs};
      search within(source, hunt_.claimed(), halved);
      itinerary of_part(within, suspects_);
      of_part.is_a_part_ = true;
      if (of_part.run() && adopt(*within.found(), bits)) return true;
      for (coverage done : within.searched()) {
        done.detector += ", in 64 bits";
        hunt_.record(done);
      }
    }
    return false;
  }

  bool try_weak_bits() {
    return std::ranges::any_of(find_weak_bits(hunt_),
                               [&](const witness& weak) { return adopt(weak, *weak.happening.bits); });
  }

  bool adopt(const witness& of_part, bit_field bits) {
    event happening = of_part.happening;
    happening.bits = bits;
    return hunt_.confirm(happening, 2 * of_part.seen.draws, of_part.detector);
  }

  search& hunt_;
  std::vector<key_view> views_;
  std::vector<subject_key> suspects_;
  tuple_list core_;
  tuple_list pairs_;
  double least_epsilon_ = epsilon_range(hunt_.claimed(), hunt_.spec()).first;
  bool is_a_part_ = false;
};

}  // namespace

bool run_detectors(search& hunt, std::span<const subject_key> suspects) {
  if (!itinerary(hunt, suspects).run()) return false;
  // The user's own keys stay as they were given, and a reason names the bytes of its keys.
  if (hunt.found()->reason.empty() && hunt.found()->detector.find(yours) == std::string::npos) shrink_witness(hunt);
  return true;
}

}  // namespace kwise::check::detail
