// Detectors that look for equal words, and so try all pairs for the price of one pass.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <iterator>

#include "props/check/detectors/detectors.hpp"
#include "props/check/detectors/race.hpp"
#include "props/check/repeats.hpp"

namespace kwise::check::detail {
namespace {

/// Enough draws that no two of `keys` keys are likely to agree under all of them by chance. A recurring difference
/// takes one more, to compare with.
std::size_t draws_to_tell_apart(const search& hunt, const subject_key& typical, double keys) {
  const double chance = std::max(1 / hunt.spec().value_count(), pair_bound(hunt.claimed(), hunt.spec(), {&typical, 1}));
  const double draws = std::ceil((2 * std::log2(keys) + 2) / -std::log2(std::min(chance, 0.5)));
  return static_cast<std::size_t>(draws) + (hunt.relation().is_equality() ? 0 : 1);
}

/// How many keys of a pool like this one can be signed once.
std::size_t affordable_keys(const search& hunt, const subject_key& typical, std::size_t wanted, double milliseconds) {
  const auto keys = static_cast<double>(wanted) * std::max(1.0, hunt.depth());
  const double cost =
      30 + hunt.source().key_cost(typical) * static_cast<double>(draws_to_tell_apart(hunt, typical, keys));
  return static_cast<std::size_t>(std::clamp(hunt.allowance(milliseconds) / cost, 16.0, std::min(keys, 0x1p25)));
}

/// The subsets of up to four keys of a pool, each with the xor of its keys' signatures.
struct subset_sums {
  std::vector<std::uint64_t> sums{0};
  std::vector<std::array<std::uint16_t, 4>> members{{}};  // places plus 1, latest first

  subset_sums(std::span<const std::uint64_t> signatures, std::size_t largest, std::size_t most_subsets) {
    std::vector<std::size_t> extensible{0};
    for (; keys_used < signatures.size() && sums.size() + extensible.size() <= most_subsets; ++keys_used) {
      for (std::size_t i = 0, count = extensible.size(); i < count; ++i) {
        const std::array<std::uint16_t, 4> before = members[extensible[i]];
        sums.push_back(sums[extensible[i]] ^ signatures[keys_used]);
        members.push_back({static_cast<std::uint16_t>(keys_used + 1), before[0], before[1], before[2]});
        if (members.back()[largest - 1] == 0) extensible.push_back(sums.size() - 1);
      }
    }
  }

  std::size_t keys_used = 0;
};

/// Numbers with at most `most_set` of their low `bits` bits set, sparsest first, as lists of those bits.
std::vector<std::vector<unsigned>> sparse_bit_sets(unsigned bits, std::size_t most_set) {
  std::vector<std::vector<unsigned>> sets{{}};
  for (std::size_t at = 0; at < sets.size() && sets[at].size() < most_set; ++at) {
    for (unsigned bit = sets[at].empty() ? 0 : sets[at].back() + 1; bit < bits; ++bit) {
      sets.push_back(sets[at]);
      sets.back().push_back(bit);
    }
  }
  return sets;
}

bool find_colliding_sparse_numbers(search& hunt, const key_view& view) {
  std::vector<std::uint64_t> numbers;
  for (const auto& set : sparse_bit_sets(bit_width(view.max), 3)) {
    std::uint64_t number = 0;
    for (const unsigned bit : set) number |= std::uint64_t{1} << bit;
    if (number <= view.max) numbers.push_back(number);
  }
  return find_colliding_keys(hunt, {numbers.size(), [&](std::size_t at) { return view.key(numbers[at]); }}, 60,
                             "pool of sparse keys");
}

bool find_colliding_sparse_strings(search& hunt) {
  const std::size_t size = std::clamp<std::size_t>(32, hunt.spec().min_bytes, hunt.spec().max_bytes);
  const auto sets = sparse_bit_sets(static_cast<unsigned>(8 * std::min<std::size_t>(size, 32)), 2);
  const auto key_at = [&](std::size_t at) {
    std::string bytes(size, '\0');
    for (const unsigned bit : sets[at]) bytes[bit / 8] = static_cast<char>(bytes[bit / 8] | 1 << bit % 8);
    return subject_key(std::move(bytes));
  };
  return find_colliding_keys(hunt, {sets.size(), key_at}, 60, "pool of sparse strings");
}

/// Every difference below steps^2 is a multiple of `steps` less a number below it, so this finds any such period.
bool find_period(search& hunt, const key_view& view) {
  const std::size_t steps =
      std::min(affordable_keys(hunt, view.key(0), 1 << 21, 200) / 2, std::size_t{1} << (bit_width(view.max) + 1) / 2);
  const auto key_at = [&](std::size_t at) {
    return view.key(std::min(view.max, at < steps ? at : (at - steps + 1) * steps));
  };
  return find_colliding_keys(hunt, {2 * steps, key_at}, 0, "pool for periods");
}

/// A fixed function that squeezes keys into 40 bits or fewer has collisions among these.
bool find_colliding_random_keys(search& hunt, const key_view& view) {
  std::vector<std::uint64_t> numbers(affordable_keys(hunt, view.key(0), 1 << 20, 150));
  if (numbers.size() > view.max) return false;
  word_stream words = hunt.source().fresh_stream();
  for (std::uint64_t& number : numbers) number = view.any_number(words);
  return find_colliding_keys(hunt, {numbers.size(), [&](std::size_t at) { return view.key(numbers[at]); }}, 0,
                             "pool of random keys");
}

}  // namespace

bool find_xor_relation(search& hunt, std::vector<subject_key> pool, const std::string& name) {
  const std::size_t half = hunt.most_keys() / 2;
  if (half < 2 || pool.size() < 4 || !hunt.spec().has_binary_range() || hunt.spec().is_wide()) return false;
  pool.resize(std::min<std::size_t>(pool.size(), 2048));
  const unsigned bits = hunt.spec().output_bits();
  const std::size_t draws = 2 + 64 / bits;
  // Linear in the values, and 0 for values that are the same under every draw.
  const auto fold = [bits](std::span<const uint128> values) {
    std::uint64_t signature = 0;
    for (const uint128 value : values)
      signature = std::rotl(signature, static_cast<int>(bits) | 1) ^ low_word(value ^ values[0]);
    return signature;
  };
  const auto signatures = hunt.source().signatures(
      pool.size(), [&](std::size_t at) { return pool[at]; }, draws, fold);
  const subset_sums subsets(signatures, half,
                            static_cast<std::size_t>(std::clamp(hunt.depth(), 1 / 16.0, 16.0) * 0x1p17));
  const repeats found = find_repeats(subsets.sums, hunt.source().threads());
  for (const auto& [first, second] : std::span(found.examples).first(std::min<std::size_t>(2, found.examples.size()))) {
    event happening{.kind = event_kind::xor_sum, .test = {.accepted = {0}}};
    for (std::size_t place = 1; place <= subsets.keys_used; ++place) {
      if (std::ranges::count(subsets.members[first], place) != std::ranges::count(subsets.members[second], place)) {
        happening.keys.push_back(pool[place - 1]);
      }
    }
    for (const std::uint64_t value : hunt.source().sample(happening.keys, 1).values)
      happening.test.accepted[0] ^= value;
    if (hunt.propose(happening, 0, name)) return true;
  }
  hunt.record({name, subsets.sums.size(), draws});
  return false;
}

bool find_xor_relation_in_grids(search& hunt, const key_view& view) {
  for (const unsigned width : {8U, 16U, 32U, 4U, 5U, 6U, 10U, 11U, 12U, 21U, 22U}) {
    // Ever larger squares, so that any first few keys are a grid too.
    std::vector<subject_key> pool;
    for (std::uint64_t side = 0; side < 16; ++side) {
      for (std::uint64_t at = 0; at <= 2 * side; ++at) {
        const std::uint64_t number = at <= side ? side << width | at : (at - side - 1) << width | side;
        if (number <= view.max) pool.push_back(view.key(number));
      }
    }
    if (find_xor_relation(hunt, std::move(pool), "xor relations in grids")) return true;
  }
  return false;
}

bool find_colliding_keys(search& hunt, const key_pool& pool, double milliseconds, const std::string& name) {
  if (pool.size < 2) return false;
  // Without an allowance the caller has sized the pool for one pass. More passes find pairs that collide only
  // sometimes.
  const std::size_t affordable =
      milliseconds > 0 ? affordable_keys(hunt, pool.key(0), 32 * pool.size, milliseconds) : pool.size;
  const std::size_t keys = std::min(pool.size, affordable);
  const std::size_t draws = draws_to_tell_apart(hunt, pool.key(0), static_cast<double>(keys));
  const auto fold = [relation = hunt.relation()](std::span<const uint128> values) {
    std::uint64_t signature = 0;
    for (const uint128 value : values) signature = extended_signature(signature, relation, value, values[0]);
    return signature;
  };
  tuple_list pairs;
  std::size_t passes = 0;
  for (; passes < affordable / keys && pairs.size() < 64; ++passes) {
    const auto signatures = hunt.source().signatures(keys, pool.key, draws, fold);
    for (const auto& [first, second] : find_repeats(signatures, hunt.source().threads()).examples) {
      key_tuple pair{{pool.key(first), pool.key(second)}, {1, -1}};
      if (pair.keys[0] != pair.keys[1]) pairs.push_back(std::move(pair));
    }
  }
  const race_rules rules{"pairs from the " + name, race_kind::collisions, {{.draws = 1024, .milliseconds = 10}}};
  if (run_race(hunt, std::move(pairs), rules)) return true;
  hunt.record({name, keys * (keys - 1) / 2, passes * draws});
  return false;
}

bool find_colliding_short_strings(search& hunt) {
  const subject_spec& spec = hunt.spec();
  if (!spec.takes_bytes || spec.max_bytes < 2) return false;
  // Ever larger squares, from the letters on, so that the first pair to be found is a readable one.
  const auto key_at = [size = std::max<std::size_t>(2, spec.min_bytes)](std::size_t at) {
    const auto side = static_cast<std::size_t>(std::sqrt(static_cast<double>(at)));
    const std::size_t along = at - side * side;
    std::string bytes(size, 'A');
    bytes[size - 2] = static_cast<char>('A' + (along <= side ? side : along - side - 1));
    bytes[size - 1] = static_cast<char>('A' + (along <= side ? along : side));
    return subject_key(std::move(bytes));
  };
  return find_colliding_keys(hunt, {1 << 16, key_at}, 20, "pool of two-byte strings");
}

bool find_colliding_keys_in_pools(search& hunt, const key_view& view) {
  return find_colliding_sparse_numbers(hunt, view) ||
         (hunt.spec().takes_bytes && find_colliding_sparse_strings(hunt)) || find_period(hunt, view) ||
         find_colliding_random_keys(hunt, view);
}

bool find_repeated_draws(search& hunt, const key_view& view, std::size_t most_draws, double milliseconds) {
  const subject_spec& spec = hunt.spec();
  const unsigned bits = spec.output_bits();
  // Two keys at least, since one key's value may well be a bijection of a short seed.
  const std::size_t wanted = std::min<std::size_t>(hunt.most_keys(), std::max(2U, (63 + bits) / bits));
  const auto keys = static_cast<unsigned>(std::min<std::uint64_t>(wanted - 1, view.max) + 1);
  event happening{.kind = event_kind::repeat};
  for (unsigned i = 0; i < keys; ++i) {
    // Keys that are far apart share few table cells. Tiny domains take their first few.
    happening.keys.push_back(view.key(view.max < 256 ? i : view.max / 257 * (29 * i + 13) + i));
    happening.terms.push_back(low_mask(std::min(bits, 64 / keys)));
  }
  // The bound on repeats is only tight while most lists of values have not occurred.
  const double draws =
      std::min({static_cast<double>(most_draws), 1 / allowed_probability(happening, spec, hunt.claimed()) / 16,
                hunt.allowance(milliseconds) / hunt.source().draw_cost(happening.keys)});
  if (draws < 16) return false;
  if (hunt.confirm(happening, static_cast<std::size_t>(draws), "repeated draws")) return true;
  hunt.record({"repeated draws", 1, static_cast<std::uint64_t>(draws)});
  return false;
}

}  // namespace kwise::check::detail
