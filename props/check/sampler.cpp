#include "props/check/sampler.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <limits>
#include <mutex>
#include <numeric>
#include <thread>

#include "baselines/subjects/bit_field_subject.hpp"
#include "props/check/binomial.hpp"
#include "props/check/repeats.hpp"

namespace kwise::check::detail {
namespace {

constexpr double block_nanoseconds = 2e6;
constexpr std::size_t block_values = std::size_t{1} << 15;

std::size_t items_per_block(double item_cost, std::size_t values_per_item) {
  return std::max<std::size_t>(
      1, std::min(static_cast<std::size_t>(block_nanoseconds / item_cost), block_values / values_per_item));
}

}  // namespace

void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t failed_at = count;
  std::exception_ptr failure;
  const auto work = [&] {
    for (std::size_t at = next++; at < count; at = next++) {
      try {
        throw_if_interrupted();
        task(at);
      } catch (...) {
        const std::lock_guard lock(mutex);
        next = count;
        if (at >= failed_at) continue;
        failed_at = at;
        failure = std::current_exception();
      }
    }
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min<std::size_t>(threads, count)) others.emplace_back(work);
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

std::shared_ptr<const subject> part_of(const subject& box, bit_field bits) {
  return with_bits(std::shared_ptr<const subject>(std::shared_ptr<void>(), &box), bits);
}

std::vector<bit_field> ends_of(const subject_spec& spec) {
  return {{0, 64}, {spec.output_bits() - 64, spec.output_bits()}};
}

sampler::sampler(const subject& box, const word_stream& words, unsigned threads, progress* meter)
    : box_(&box),
      words_(words),
      threads_(threads != 0 ? threads : std::clamp(std::thread::hardware_concurrency(), 1U, 8U)),
      meter_(meter) {}

double sampler::key_cost(const subject_key& key) const {
  const auto* const bytes = std::get_if<std::string>(&key);
  if (bytes == nullptr) return spec().cost.key;
  return 2 * spec().cost.key + spec().cost.key_byte * static_cast<double>(bytes->size());
}

double sampler::draw_cost(std::span<const subject_key> keys) const {
  double cost = spec().cost.draw;
  for (const subject_key& key : keys) cost += key_cost(key);
  return cost;
}

std::vector<uint128> sampler::values_under(const word_stream& words, std::span<const subject_key> keys,
                                           std::size_t draws) const {
  std::vector<uint128> values(draws * keys.size());
  std::vector<std::uint64_t> written(values.size() * spec().value_words());
  box_->evaluate({.words = words, .count = draws}, keys, written);
  for (std::size_t at = 0; at < values.size(); ++at) values[at] = value_at(written, at, spec().is_wide());
  spend(static_cast<double>(draws) * draw_cost(keys));
  return values;
}

void sampler::for_each_block(std::span<const subject_key> keys, std::size_t draws, seed_choice seeds,
                             const block_visitor& visit) {
  const word_stream words = fresh_stream();
  const double cost = draw_cost(keys);
  const std::size_t per_block = items_per_block(cost, keys.size());
  parallel_for((draws + per_block - 1) / per_block, threads_, [&](std::size_t block) {
    const std::size_t first = block * per_block;
    seed_batch batch{.words = words.fork(block), .count = std::min(per_block, draws - first)};
    if (seeds == seed_choice::all_in_order) batch.first_number = first;
    std::vector<std::uint64_t> values(batch.count * keys.size() * spec().value_words());
    box_->evaluate(batch, keys, values);
    spend(static_cast<double>(batch.count) * cost);
    visit(first, values);
  });
}

value_matrix sampler::sample(std::span<const subject_key> keys, std::size_t draws, const mixer* undone) {
  const std::size_t columns = keys.size() * spec().value_words();
  value_matrix matrix{draws, std::vector<std::uint64_t>(draws * columns), spec().value_words()};
  for_each_block(keys, draws, seed_choice::fresh, [&](std::size_t first, std::span<std::uint64_t> values) {
    if (undone != nullptr) undone->undo(values);
    for (std::size_t column = 0; column < columns; ++column) {
      std::uint64_t* into = &matrix.values[column * draws + first];
      for (std::size_t at = column; at < values.size(); at += columns) *into++ = values[at];
    }
  });
  return matrix;
}

std::vector<std::uint64_t> sampler::signatures(std::size_t count, const std::function<subject_key(std::size_t)>& key_at,
                                               std::size_t draws,
                                               const std::function<std::uint64_t(std::span<const uint128>)>& fold) {
  const word_stream words = fresh_stream();
  // Each block makes the seeds again, which must not outweigh its keys.
  const std::size_t per_block = std::max(items_per_block(key_cost(key_at(0)) * static_cast<double>(draws), draws),
                                         static_cast<std::size_t>(spec().cost.draw / spec().cost.key));
  std::vector<std::uint64_t> folded(count);
  parallel_for((count + per_block - 1) / per_block, threads_, [&](std::size_t block) {
    const std::size_t first = block * per_block;
    std::vector<subject_key> keys(std::min(per_block, count - first));
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = key_at(first + i);
    const std::vector<uint128> values = values_under(words, keys, draws);
    std::vector<uint128> column(draws);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      for (std::size_t draw = 0; draw < draws; ++draw) column[draw] = values[draw * keys.size() + i];
      folded[first + i] = fold(column);
    }
  });
  return folded;
}

std::uint64_t sampler::count_repeats(const event& happening, std::size_t draws) {
  std::vector<std::uint64_t> packed(draws);
  const mixer* const undone = find_mixer(happening.undone_mixer);
  for_each_block(happening.keys, draws, seed_choice::fresh, [&](std::size_t draw, std::span<std::uint64_t> values) {
    if (undone != nullptr) undone->undo(values);
    for (auto value = values.begin(); value != values.end(); ++draw) {
      for (const std::uint64_t mask : happening.terms) packed[draw] = packed[draw] * (mask + 1) + (*value++ & mask);
    }
  });
  return find_repeats(packed, threads_).count;
}

void sampler::count_least(const event& happening, seed_choice seeds, evidence& seen) {
  // A sampled draw must be a hit or a miss, so a lot decides a tie. An exact count shares it out.
  const std::size_t keys = happening.keys.size();
  const bool draws_lots = seeds == seed_choice::fresh;
  if (!draws_lots && keys > largest_exact_set) throw std::invalid_argument("too many keys to share ties exactly");
  for (std::uint64_t tied = 2; !draws_lots && tied <= keys; ++tied) seen.shares = std::lcm(seen.shares, tied);
  const word_stream all_lots = fresh_stream();
  const bool wide = spec().is_wide();
  std::atomic<std::uint64_t> wins = 0;
  for_each_block(happening.keys, seen.draws, seeds, [&](std::size_t first, std::span<std::uint64_t> values) {
    word_stream lots = all_lots.fork(first);
    std::uint64_t in_block = 0;
    for (; !values.empty(); values = values.subspan(keys * spec().value_words())) {
      const uint128 own = value_at(values, 0, wide);
      std::uint64_t tied = 0;
      std::size_t key = 0;
      for (; key < keys && value_at(values, key, wide) >= own; ++key)
        tied += value_at(values, key, wide) == own ? 1U : 0U;
      if (key == keys) in_block += !draws_lots ? seen.shares / tied : draw_below(lots, tied) == 0 ? 1U : 0U;
    }
    wins += in_block;
  });
  seen.hits = happening.test.negated ? seen.draws * seen.shares - wins : wins.load();
}

std::uint64_t sampler::count_occurrences(const event& happening, std::size_t draws, seed_choice seeds) {
  std::atomic<std::uint64_t> hits = 0;
  const mixer* const undone = find_mixer(happening.undone_mixer);
  const std::size_t row = happening.keys.size() * spec().value_words();
  const uint128 largest = spec().largest_value();
  for_each_block(happening.keys, draws, seeds, [&](std::size_t /*first*/, std::span<std::uint64_t> values) {
    if (undone != nullptr) undone->undo(values);
    std::uint64_t in_block = 0;
    for (; !values.empty(); values = values.subspan(row))
      in_block += happening.occurs(values.first(row), largest) ? 1U : 0U;
    hits += in_block;
  });
  return hits;
}

evidence sampler::measure(const event& happening, claim claimed, std::size_t draws, seed_choice seeds) {
  if (happening.bits) {
    event of_part = happening;
    of_part.bits.reset();
    return of(*part_of(*box_, *happening.bits)).measure(of_part, claimed, draws, seeds);
  }
  evidence seen{.draws = draws, .allowed = allowed_probability(happening, spec(), claimed)};
  const auto trials = static_cast<double>(draws);
  if (happening.kind == event_kind::repeat) {
    seen.hits = count_repeats(happening, draws);
    seen.allowed = std::min(1.0, seen.allowed * (trials - 1) / 2);  // the mean number of earlier draws
    seen.log_p_value = -surprise(static_cast<double>(seen.hits), trials, seen.allowed);
    return seen;
  }

  if (happening.kind == event_kind::least) {
    count_least(happening, seeds, seen);
  } else {
    seen.hits = count_occurrences(happening, draws, seeds);
  }
  seen.exhaustive = seeds == seed_choice::all_in_order;
  if (!seen.exhaustive) {
    seen.log_p_value = log_binomial_tail(seen.hits, draws, seen.allowed);
  } else if (seen.frequency() > seen.allowed) {
    seen.log_p_value = -std::numeric_limits<double>::infinity();
  }
  return seen;
}

}  // namespace kwise::check::detail
