#include "props/check/enumeration.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "props/check/detectors/tuples.hpp"
#include "props/check/exact_spreads.hpp"

namespace kwise::check::detail {
namespace {

constexpr double most_table_cells = 1 << 26;
constexpr std::size_t most_names = 1 << 16;  // of keys or values, in a cell of the table
constexpr double most_histogram_cells = 1 << 22;

/// Nominal nanoseconds. A quick check gets a smaller limit, but one that still proves toy sizes.
double enumeration_allowance(double depth) { return 6e9 * std::max(depth, 0.1); }

/// The whole domain; empty if it is large, or has keys of both kinds. The longer key of any two has the same length.
std::vector<subject_key> every_key(const subject_spec& spec) {
  std::vector<subject_key> keys;
  if (spec.takes_integers && !spec.takes_bytes && spec.max_key < most_names) {
    for (std::uint64_t key = 0; key <= spec.max_key; ++key) keys.emplace_back(key);
  } else if (!spec.takes_integers && (spec.max_bytes == 1 || (spec.min_bytes == 2 && spec.max_bytes == 2))) {
    for (std::size_t size = spec.min_bytes; size <= spec.max_bytes; ++size) {
      for (std::uint64_t bytes = 0; bytes >> (8 * size) == 0; ++bytes) {
        keys.emplace_back(std::string(reinterpret_cast<const char*>(&bytes), size));
      }
    }
  }
  return keys;
}

/// The value of every key under every seed.
class value_table {
 public:
  /// Values of over 16 bits are renamed within each seed, which keeps only their collisions.
  value_table(sampler& source, std::span<const subject_key> keys, std::size_t seeds)
      : keys_(keys.size()), seeds_(seeds), cells_(keys_ * seeds_) {
    const bool renames = source.spec().largest_value() >= most_names;
    const bool wide = source.spec().is_wide();
    const auto digest = [](uint128 value) { return digest_of(value); };
    source.for_each_block(
        keys, seeds, seed_choice::all_in_order, [&](std::size_t seed, std::span<std::uint64_t> values) {
          for (; !values.empty(); values = values.subspan(keys_ * source.spec().value_words()), ++seed) {
            std::unordered_map<uint128, std::size_t, decltype(digest)> names;
            for (std::size_t key = 0; key < keys_; ++key) {
              const std::uint64_t name =
                  renames ? names.emplace(value_at(values, key, wide), key).first->second : values[key];
              cells_[key * seeds_ + seed] = static_cast<std::uint16_t>(name);
            }
          }
        });
  }

  [[nodiscard]] std::size_t keys() const { return keys_; }
  [[nodiscard]] std::size_t seeds() const { return seeds_; }
  [[nodiscard]] const std::uint16_t* row(std::size_t key) const { return &cells_[key * seeds_]; }

 private:
  std::size_t keys_;
  std::size_t seeds_;
  std::vector<std::uint16_t> cells_;
};

struct worst_cell {
  std::uint32_t count = 0;
  std::vector<std::size_t> keys;
  std::size_t cell = 0;         ///< the values, as digits in base m
  double largest_distance = 0;  ///< from uniform, in total variation, of any set of keys
};

worst_cell worst_of(const std::vector<worst_cell>& parts) {
  worst_cell worst = *std::ranges::max_element(parts, {}, &worst_cell::count);
  worst.largest_distance = std::ranges::max(parts, {}, &worst_cell::largest_distance).largest_distance;
  return worst;
}

std::uint32_t count_equal(const std::uint16_t* a, const std::uint16_t* b, std::size_t size) {
  constexpr std::size_t stretch = 64;  // a fixed length, which the compiler vectorises
  std::uint32_t equal = 0;
  std::size_t at = 0;
  for (; at + stretch <= size; at += stretch) {
    for (std::size_t i = 0; i < stretch; ++i) equal += a[at + i] == b[at + i] ? 1U : 0U;
  }
  for (; at < size; ++at) equal += a[at] == b[at] ? 1U : 0U;
  return equal;
}

worst_cell likeliest_collision(const value_table& table, const sampler& source) {
  std::vector<worst_cell> parts(table.keys() - 1);
  parallel_for(parts.size(), source.threads(), [&](std::size_t first) {
    source.spend(static_cast<double>(parts.size() - first) * (static_cast<double>(table.seeds()) / 4 + 5));
    for (std::size_t second = first + 1; second < table.keys(); ++second) {
      const std::uint32_t count = count_equal(table.row(first), table.row(second), table.seeds());
      if (count > parts[first].count || parts[first].keys.empty()) parts[first] = {count, {first, second}};
    }
  });
  return worst_of(parts);
}

/// Walks through the sets of `size` keys that start with a given one.
class joint_counter {
 public:
  joint_counter(const value_table& table, std::size_t size, std::uint32_t range, std::size_t cells,
                bool measures_distance)
      : table_(table),
        range_(range),
        measures_distance_(measures_distance),
        prefixes_(size, std::vector<std::uint32_t>(table.seeds())),
        counts_(cells) {}

  worst_cell starting_with(std::size_t key) {
    add(key);
    return worst_;
  }

 private:
  void add(std::size_t key) {
    const std::uint16_t* const values = table_.row(key);
    const std::uint32_t* const prefix = prefixes_[chosen_.size()].data();
    const std::size_t seeds = table_.seeds();
    chosen_.push_back(key);
    if (chosen_.size() == prefixes_.size()) {
      for (std::size_t seed = 0; seed < seeds; ++seed) ++counts_[prefix[seed] + values[seed]];
      read_and_clear_counts();
    } else {
      std::uint32_t* const longer = prefixes_[chosen_.size()].data();
      const std::uint32_t range = range_;
      for (std::size_t seed = 0; seed < seeds; ++seed) longer[seed] = (prefix[seed] + values[seed]) * range;
      for (std::size_t next = key + 1; next + prefixes_.size() - chosen_.size() <= table_.keys(); ++next) add(next);
    }
    chosen_.pop_back();
  }

  void read_and_clear_counts() {
    const auto fullest = std::ranges::max_element(counts_);
    if (*fullest > worst_.count) {
      worst_ = {*fullest, chosen_, static_cast<std::size_t>(fullest - counts_.begin()), worst_.largest_distance};
    }
    if (measures_distance_) {
      const std::uint64_t cells = counts_.size();
      std::uint64_t excess = 0;
      for (const std::uint64_t count : counts_)
        excess += std::max<std::uint64_t>(count * cells, table_.seeds()) - table_.seeds();
      worst_.largest_distance =
          std::max(worst_.largest_distance, static_cast<double>(excess) / static_cast<double>(cells * table_.seeds()));
    }
    std::ranges::fill(counts_, 0U);
  }

  const value_table& table_;
  std::uint32_t range_;
  bool measures_distance_;
  std::vector<std::vector<std::uint32_t>> prefixes_;  // for each seed, the digits of the keys chosen so far
  std::vector<std::uint32_t> counts_;
  std::vector<std::size_t> chosen_;
  worst_cell worst_;
};

/// Nominal nanoseconds to count the values of all sets of up to `size` keys.
double joint_counting_cost(double keys, double seeds, double range, std::size_t size) {
  double cost = 0;
  double sets = 1;
  for (std::size_t chosen = 1; chosen <= size; ++chosen) {
    const auto count = static_cast<double>(chosen);
    sets *= (keys - count + 1) / count;
    cost += sets * (seeds + std::pow(range, count) + 20);
  }
  return cost;
}

/// The count comes from the subject itself once more, and not from the table.
witness counted_exactly(sampler& source, const event& happening, claim claimed) {
  source.box().require_repeatable(happening.keys);
  return {happening, source.measure(happening, claimed, *source.spec().seeds.size(), seed_choice::all_in_order),
          "enumeration"};
}

std::optional<witness> likeliest_values(sampler& source, claim claimed, const value_table& table,
                                        std::span<const subject_key> keys) {
  const subject_spec& spec = source.spec();
  const auto range = static_cast<std::uint32_t>(spec.range());
  const uint128 remainder = spec.modulus % range;
  const bool has_slack = with_slack(1.0 / range, 1, spec) > 1.0 / range;
  // The slack of taking bits is not worked out as a distance, so with that only an exactly uniform family is proved.
  const double slack_distance = remainder == 0 || spec.bits ? 0
                                                            : static_cast<double>(remainder * (range - remainder)) /
                                                                  static_cast<double>(spec.modulus) / range;
  std::optional<witness> worst;
  bool within_slack = true;
  std::size_t cells = 1;
  for (std::size_t size = 1; size <= std::min<std::size_t>(claimed.order, keys.size()); ++size) {
    cells *= range;
    std::vector<worst_cell> parts(keys.size() - size + 1);
    // Each thread has its own histogram and prefixes, so large ones are not spread widely.
    const unsigned threads = cells + size * table.seeds() > 1 << 21 ? std::min(2U, source.threads()) : source.threads();
    parallel_for(parts.size(), threads, [&](std::size_t first) {
      parts[first] = joint_counter(table, size, range, cells, has_slack).starting_with(first);
      const auto cost_from = [&](std::size_t key) {
        const auto later_keys = static_cast<double>(keys.size() - key);
        return joint_counting_cost(later_keys, static_cast<double>(table.seeds()), range, size);
      };
      source.spend(cost_from(first) - cost_from(first + 1));
    });
    worst_cell cell = worst_of(parts);
    event happening{.kind = event_kind::values, .terms = std::vector<std::uint64_t>(size)};
    for (const std::size_t key : cell.keys) happening.keys.push_back(keys[key]);
    for (std::size_t i = size; i-- > 0; cell.cell /= range) happening.terms[i] = cell.cell % range;
    worst = counted_exactly(source, happening, claimed);
    if (worst->seen.hits != cell.count) throw kwise::detail::two_answers_error(spec.name, happening.keys[0]);
    if (worst->seen.refutes(0)) return worst;
    // The slack also bounds events of many cells, which the likeliest cell alone does not show.
    within_slack = within_slack && cell.largest_distance <= static_cast<double>(size) * slack_distance * (1 + 1e-13);
  }
  return within_slack ? worst : std::nullopt;
}

/// The difference that the first seed gives, if that alone makes it too likely.
std::optional<witness> any_difference(sampler& source, claim claimed, const std::vector<subject_key>& pair,
                                      double depth) {
  const subject_spec& spec = source.spec();
  if (pair_bound(claimed, spec, pair) * static_cast<double>(*spec.seeds.size()) >= 1) return std::nullopt;
  if (!can_enumerate_seeds(source, pair, depth)) return std::nullopt;
  std::vector<std::uint64_t> values(2 * spec.value_words());
  source.box().evaluate({.first_number = 0}, pair, values);
  const pair_relation relation(claimed, spec);
  event happening =
      relation.with_outcome(relation.between(value_at(values, 0, spec.is_wide()), value_at(values, 1, spec.is_wide())));
  happening.keys = pair;
  witness counted = counted_exactly(source, happening, claimed);
  return counted.seen.refutes(0) ? std::optional(counted) : std::nullopt;
}

}  // namespace

bool can_enumerate_seeds(const sampler& source, std::span<const subject_key> keys, double depth) {
  const auto seeds = source.spec().seeds.size();
  return seeds && static_cast<double>(*seeds) * source.draw_cost(keys) <= enumeration_allowance(depth);
}

std::optional<witness> exact_worst_case(sampler& source, claim claimed, double depth) {
  const subject_spec& spec = source.spec();
  if (!spec.seeds.size()) return std::nullopt;
  const std::vector<subject_key> keys = every_key(spec);
  if (keys.size() < 2 || !can_enumerate_seeds(source, keys, depth)) return std::nullopt;
  const auto key_count = static_cast<double>(keys.size());
  const auto seeds = static_cast<double>(*spec.seeds.size());
  const double room = std::clamp(depth, 1.0, 8.0);
  if (key_count * seeds > most_table_cells * room) return std::nullopt;

  if (is_about_differences(claimed) || claimed.kind == claim_kind::min_wise) {
    const auto worst = is_about_differences(claimed)
                           ? likeliest_difference(source, claimed, keys, enumeration_allowance(depth))
                           : least_fair_minimum(source, keys, enumeration_allowance(depth));
    if (!worst) return std::nullopt;
    witness counted = counted_exactly(source, worst->happening, claimed);
    if (std::abs(counted.seen.frequency() - worst->probability) < 1e-15) return counted;
    throw kwise::detail::two_answers_error(spec.name, worst->happening.keys[0]);
  }
  const double hashing_cost = seeds * source.draw_cost(keys);
  if (is_about_pairs(claimed)) {
    const double counting_cost = key_count * key_count / 2 * (seeds / 4 + 5);
    if (counting_cost > enumeration_allowance(depth)) return std::nullopt;
    source.announce("every seed", hashing_cost + counting_cost);
    const worst_cell worst = likeliest_collision(value_table(source, keys, *spec.seeds.size()), source);
    witness pair = counted_exactly(source, {.keys = {keys[worst.keys[0]], keys[worst.keys[1]]}}, claimed);
    if (pair.seen.hits != worst.count) throw kwise::detail::two_answers_error(spec.name, keys[worst.keys[0]]);
    return pair;
  }
  const std::size_t size = std::min<std::size_t>(claimed.order, keys.size());
  const double range = spec.value_count();
  if (spec.largest_value() >= most_names || std::pow(range, size) > most_histogram_cells * room ||
      static_cast<double>(size) * seeds > 2 * most_histogram_cells * room ||
      joint_counting_cost(key_count, seeds, range, size) > enumeration_allowance(depth)) {
    return std::nullopt;
  }
  source.announce("every seed", hashing_cost + joint_counting_cost(key_count, seeds, range, size));
  return likeliest_values(source, claimed, value_table(source, keys, *spec.seeds.size()), keys);
}

std::optional<witness> too_few_seeds(sampler& source, claim claimed, double depth) {
  const subject_spec& spec = source.spec();
  if (!spec.seeds.size()) return std::nullopt;
  const key_view view = key_views(spec)[0];
  if (is_about_differences(claimed)) return any_difference(source, claimed, {view.key(0), view.key(1)}, depth);
  if (claimed.kind != claim_kind::independent) return std::nullopt;
  event happening{.kind = event_kind::values};
  for (std::uint64_t number = 0; number < claimed.order && number <= view.max; ++number) {
    happening.keys.push_back(view.key(number));
    happening.terms.resize(happening.keys.size() * spec.value_words());
    if (allowed_probability(happening, spec, claimed) * static_cast<double>(*spec.seeds.size()) >= 1) continue;
    if (!can_enumerate_seeds(source, happening.keys, depth)) break;
    source.box().evaluate({.first_number = 0}, happening.keys, happening.terms);
    witness counted = counted_exactly(source, happening, claimed);
    if (counted.seen.refutes(0)) return counted;
  }
  return std::nullopt;
}

}  // namespace kwise::check::detail
