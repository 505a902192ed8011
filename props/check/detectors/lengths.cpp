// String hashes branch on the length, so a fault may lie at one length and in one byte of it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "props/check/detectors/detectors.hpp"
#include "props/check/detectors/race.hpp"
#include "support/numbers.hpp"

namespace kwise::check::detail {
namespace {

constexpr std::size_t every_byte_up_to = 1024;
constexpr std::size_t every_bit_up_to = 128;
constexpr char filler = 'a';
/// Keys are suspects once chance would have made them agree only once in 2^40 times.
constexpr double telling_bits = 40;

/// A length above `every_byte_up_to`.
struct long_length {
  std::size_t size = 0;
  bool is_major = false;  ///< near a multiple of 1,024, or near an end of the domain
};

std::vector<std::size_t> short_lengths(const subject_spec& spec) {
  // A domain that starts a little above the limit gets its first length.
  const std::size_t longest = std::clamp(spec.min_bytes, every_byte_up_to, 4 * every_byte_up_to);
  std::vector<std::size_t> sizes;
  for (std::size_t size = spec.min_bytes; size <= std::min(spec.max_bytes, longest); ++size) sizes.push_back(size);
  return sizes;
}

/// The major ones first.
std::vector<long_length> long_lengths(const subject_spec& spec) {
  std::map<std::size_t, bool> found;
  const auto add_near = [&](std::size_t centre, std::size_t distance, bool is_major) {
    for (std::size_t size = centre - std::min(centre, distance); size <= centre + distance; ++size) {
      if (size > every_byte_up_to && spec.min_bytes <= size && size <= spec.max_bytes) found.emplace(size, is_major);
    }
  };
  for (const std::size_t end : {spec.min_bytes, spec.max_bytes}) add_near(end, 8, true);
  for (std::size_t centre = 1024; centre <= spec.max_bytes; centre += 1024) add_near(centre, 8, true);
  for (std::size_t centre = 64; centre <= spec.max_bytes; centre += 64) add_near(centre, 1, false);
  // Stripes of three or seven words: their first multiples, as the others would double the work.
  for (const std::size_t block : {48U, 56U}) {
    for (std::size_t centre = block; centre <= 4096; centre += block) add_near(centre, 1, false);
  }
  std::vector<long_length> lengths;
  for (const bool wanted : {true, false}) {
    for (const auto& [size, is_major] : found) {
      if (is_major == wanted) lengths.push_back({size, is_major});
    }
  }
  return lengths;
}

std::string bytes_text(std::size_t size) { return format_number(static_cast<double>(size), 1); }

/// The keys of one length: first the plain one, and then that with each of these bits flipped.
struct length_trial {
  std::size_t size = 0;
  std::vector<std::size_t> flipped;

  [[nodiscard]] std::vector<subject_key> keys() const {
    std::vector<subject_key> keys(1 + flipped.size(), std::string(size, filler));
    for (std::size_t i = 0; i < flipped.size(); ++i) {
      char& byte = std::get<std::string>(keys[i + 1])[flipped[i] / 8];
      byte = static_cast<char>(byte ^ 1 << flipped[i] % 8);
    }
    return keys;
  }
};

/// One length flips the same bit of each byte, so that two bytes which are added together show as well.
length_trial trial_of_every_byte(std::size_t size, bool every_bit) {
  length_trial trial{size};
  for (std::size_t bit = every_bit ? 0 : (size + size / 8) % 8; bit < 8 * size; bit += every_bit ? 1 : 8)
    trial.flipped.push_back(bit);
  return trial;
}

length_trial trial_of_edges(long_length length) {
  const std::size_t last = length.size - 1;
  if (!length.is_major) return {length.size, {8 * last}};
  const std::size_t block_start = last / 1024 * 1024;
  length_trial trial{length.size, {0, 8 * (block_start - 1), 8 * block_start}};
  if (last != block_start) trial.flipped.push_back(8 * last);
  return trial;
}

class length_sweep {
 public:
  explicit length_sweep(search& hunt)
      : hunt_(hunt), relation_(hunt.relation()), draws_(relation_.is_equality() ? 1 : 2), parts_{std::nullopt} {
    // Half of a wide value may ignore a byte on its own.
    if (hunt.spec().is_wide() && hunt.is_about_independence()) {
      const std::vector<bit_field> ends = ends_of(hunt.spec());
      parts_.assign(ends.begin(), ends.end());
    }
  }

  /// Drops the trials that the allowance does not reach. True if the claim is now refuted.
  bool run(std::vector<length_trial>& trials, double milliseconds, const std::string& name) {
    double left = hunt_.allowance(milliseconds);
    std::size_t affordable = 0;
    std::uint64_t changes = 0;
    for (; affordable < trials.size() && (left -= cost_of(trials[affordable])) >= 0; ++affordable)
      changes += trials[affordable].flipped.size();
    trials.resize(affordable);

    constexpr std::size_t batch = 64;
    for (std::size_t first = 0; first < trials.size(); first += batch) {
      std::vector<std::vector<event>> found(std::min(batch, trials.size() - first));
      const word_stream words = hunt_.source().fresh_stream();
      parallel_for(found.size(), hunt_.source().threads(),
                   [&](std::size_t i) { found[i] = suspects_among(trials[first + i].keys(), words.fork(i)); });
      for (const std::vector<event>& suspects : found) {
        if (propose(suspects, name)) return true;
      }
    }
    hunt_.record({name, changes, draws_});
    return false;
  }

  /// One pool of all these lengths, filled with one byte.
  bool compare(std::span<const length_trial> trials, char byte, const std::string& name) {
    std::vector<subject_key> keys;
    for (const length_trial& trial : trials) keys.emplace_back(std::string(trial.size, byte));
    if (keys.size() < 2) return false;
    hunt_.record({name, keys.size() * (keys.size() - 1) / 2, draws_});
    return propose(suspects_among(std::move(keys), hunt_.source().fresh_stream(), true), name);
  }

 private:
  [[nodiscard]] double cost_of(const length_trial& trial) const {
    const subject_cost& cost = hunt_.spec().cost;
    return cost.draw + static_cast<double>(1 + trial.flipped.size()) *
                           (2 * cost.key + cost.key_byte * static_cast<double>(trial.size));
  }

  bool propose(std::span<const event> suspects, const std::string& name) {
    constexpr unsigned most_proposals = 32;
    return std::ranges::any_of(
        suspects, [&](const event& pair) { return ++proposals_ <= most_proposals && hunt_.propose(pair, 0, name); });
  }

  /// For each part of the value, the first pair that goes on agreeing.
  [[nodiscard]] std::vector<event> suspects_among(std::vector<subject_key> keys, const word_stream& words,
                                                  bool needs_all_pairs = false) const {
    const double bound = pair_bound(hunt_.claimed(), hunt_.spec(), {&keys.back(), 1});
    if (keys.size() < 2 || bound > 0.8) return {};
    const std::vector<uint128> values = hunt_.source().values_under(words, keys, draws_);
    std::vector<event> suspects;
    for (const std::optional<bit_field>& part : parts_) {
      if (auto pair = agreeing_pair(keys, values, words, part, -std::log2(bound), needs_all_pairs)) {
        pair->bits = part;
        suspects.push_back(std::move(*pair));
      }
    }
    return suspects;
  }

  /// Each round drops the keys that agree with no other. Narrow values would take many rounds to tell all pairs apart,
  /// so with those a key must agree with the first.
  [[nodiscard]] std::optional<event> agreeing_pair(std::span<const subject_key> keys, std::vector<uint128> values,
                                                   const word_stream& words, std::optional<bit_field> part,
                                                   double bits_per_round, bool needs_all_pairs) const {
    const auto value = [&](std::size_t at) { return part ? part->of(values[at]) : values[at]; };
    std::vector<subject_key> kept;
    std::vector<std::uint64_t> signatures(keys.size());
    for (std::uint64_t round = 1;; ++round) {
      for (std::size_t i = 0; i < keys.size(); ++i)
        signatures[i] = extended_signature(signatures[i], relation_, value((draws_ - 1) * keys.size() + i), value(i));
      std::vector<std::uint64_t> sorted = signatures;
      std::ranges::sort(sorted);
      std::vector<std::size_t> agreeing;
      for (std::size_t i = 0; i < keys.size(); ++i) {
        const bool counts = needs_all_pairs || bits_per_round >= 16 || signatures[i] == signatures[0];
        if (counts && std::ranges::equal_range(sorted, signatures[i]).size() > 1) agreeing.push_back(i);
      }
      if (agreeing.empty()) return std::nullopt;
      if (static_cast<double>(round) * bits_per_round >= telling_bits) {
        const std::size_t first = agreeing[0];
        const std::size_t second = *std::find_if(agreeing.begin() + 1, agreeing.end(),
                                                 [&](std::size_t i) { return signatures[i] == signatures[first]; });
        event pair = relation_.with_outcome(relation_.between(value(first), value(second)));
        pair.keys = {keys[first], keys[second]};
        return pair;
      }
      std::vector<subject_key> next;
      for (const std::size_t i : agreeing) {
        signatures[next.size()] = signatures[i];
        next.push_back(keys[i]);
      }
      signatures.resize(next.size());
      keys = kept = std::move(next);
      values = hunt_.source().values_under(words.fork(round), keys, draws_);
    }
  }

  search& hunt_;
  pair_relation relation_;
  std::size_t draws_;
  std::vector<std::optional<bit_field>> parts_;
  unsigned proposals_ = 0;
};

void report_lengths(search& hunt, std::span<const length_trial> short_ones, std::span<const length_trial> long_ones) {
  const subject_spec& spec = hunt.spec();
  search::extent& reach = hunt.reach();
  std::size_t tried = short_ones.size();
  if (!short_ones.empty()) {
    const std::string first = bytes_text(short_ones[0].size);
    reach.covered.push_back(fmt::format(
        "a change in every byte, {}",
        tried == 1 ? fmt::format("at the length of {} bytes", first)
                   : fmt::format("at every length from {} to {} bytes", first, bytes_text(short_ones.back().size))));
  }
  const auto longer = static_cast<std::size_t>(std::ranges::count_if(
      long_ones, [&](const length_trial& trial) { return short_ones.empty() || trial.size > short_ones.back().size; }));
  if (longer != 0) {
    reach.covered.push_back(
        fmt::format("a change at the ends of the key or of its last block, at {} lengths near multiples of block "
                    "sizes, up to {} bytes",
                    bytes_text(longer), bytes_text(std::ranges::max(long_ones, {}, &length_trial::size).size)));
    reach.not_covered.emplace_back("the other bytes of those long keys");
  }
  tried += longer;
  const std::size_t declared = spec.max_bytes - spec.min_bytes + 1;
  if (tried < declared)
    reach.not_covered.push_back(
        fmt::format("{} of the {} lengths", bytes_text(declared - tried), bytes_text(declared)));
}

/// The event that a key of this size has one value, if it seems to.
std::optional<event> constant_value(const search& hunt, std::size_t size, const word_stream& words) {
  const std::vector<subject_key> key{std::string(size, filler)};
  std::optional<uint128> constant;
  const double bits_per_draw = std::log2(hunt.spec().value_count());
  for (std::uint64_t round = 0; static_cast<double>(round) * bits_per_draw < telling_bits; ++round) {
    for (const uint128 value : hunt.source().values_under(words.fork(round), key, round == 0 ? 2 : 1)) {
      if (constant.value_or(value) != value) return std::nullopt;
      constant = value;
    }
  }
  event happening{.kind = event_kind::values, .keys = key, .terms = {low_word(*constant), high_word(*constant)}};
  happening.terms.resize(hunt.spec().value_words());
  return happening;
}

}  // namespace

bool find_ignored_bytes(search& hunt) {
  const subject_spec& spec = hunt.spec();
  if (!spec.takes_bytes) return false;
  std::vector<length_trial> short_ones;
  for (const std::size_t size : short_lengths(spec))
    short_ones.push_back(trial_of_every_byte(size, size <= (hunt.depth() >= 8 ? every_byte_up_to : every_bit_up_to)));
  std::vector<length_trial> long_ones;
  for (const long_length length : long_lengths(spec)) long_ones.push_back(trial_of_edges(length));

  length_sweep sweep(hunt);
  if (sweep.run(short_ones, 900, "a change in every byte") || sweep.compare(short_ones, filler, "lengths") ||
      sweep.compare(short_ones, '\0', "lengths") || sweep.run(long_ones, 600, "changes in long keys")) {
    return true;
  }
  report_lengths(hunt, short_ones, long_ones);
  return false;
}

bool find_uneven_lengths(search& hunt) {
  const subject_spec& spec = hunt.spec();
  if (!spec.takes_bytes) return false;
  std::vector<std::size_t> sizes = short_lengths(spec);
  tuple_list singles;
  for (const std::size_t size : sizes) singles.push_back({{std::string(size, filler)}, {1}});
  for (const long_length length : long_lengths(spec)) {
    if (singles.empty() || length.size > spec.min_bytes) sizes.push_back(length.size);
  }
  double left = hunt.allowance(300);
  std::erase_if(sizes, [&](std::size_t size) {
    return (left -= 2 * (spec.cost.draw + 2 * spec.cost.key + spec.cost.key_byte * static_cast<double>(size))) < 0;
  });

  const std::string name = "constant values at each length";
  std::vector<std::optional<event>> constants(sizes.size());
  const word_stream words = hunt.source().fresh_stream();
  parallel_for(sizes.size(), hunt.source().threads(),
               [&](std::size_t i) { constants[i] = constant_value(hunt, sizes[i], words.fork(i)); });
  const auto first = std::ranges::find_if(constants, [](const std::optional<event>& each) { return each.has_value(); });
  if (first != constants.end() && hunt.propose(**first, 0, name)) return true;
  hunt.record({name, sizes.size(), 2});

  const race_rules biases{"biases at each length", race_kind::differences, {{.draws = 256, .milliseconds = 170}}};
  if (((!spec.is_wide() || spec.has_binary_range()) && !singles.empty() &&
       find_bit_dependency(hunt, singles, spec.is_wide() ? 220 : 130, "GF(2) rank at each length")) ||
      (!spec.is_wide() && run_race(hunt, std::move(singles), biases))) {
    return true;
  }
  if (!sizes.empty()) {
    hunt.reach().covered.push_back(
        fmt::format("the value of one key on its own, at {} of the lengths from {} to {} bytes",
                    bytes_text(sizes.size()), bytes_text(sizes[0]), bytes_text(std::ranges::max(sizes))));
  }
  return false;
}

}  // namespace kwise::check::detail
