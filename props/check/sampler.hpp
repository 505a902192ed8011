// Draws functions and hashes keys on all cores. Work is cut up by size alone, so nothing depends on the threads.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "props/check/check.hpp"
#include "props/check/mixers.hpp"
#include "props/check/progress.hpp"
#include "props/check/residues.hpp"

namespace kwise::check::detail {

/// Calls `task` for each number below `count`. If several throw, the lowest one's exception is passed on.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task);

/// The values of some keys under the same draws. A key has a column, or two if the values are wide: low, then high.
struct value_matrix {
  std::size_t draws = 0;
  std::vector<std::uint64_t> values;
  std::size_t value_words = 1;

  [[nodiscard]] std::span<const std::uint64_t> of_key(std::size_t key, std::size_t word = 0) const {
    return std::span(values).subspan((key * value_words + word) * draws, draws);
  }
};

enum class seed_choice : std::uint8_t { fresh, all_in_order };

/// These bits of a subject that outlives the result.
std::shared_ptr<const subject> part_of(const subject& box, bit_field bits);

/// The low and the top 64 bits of a wide value.
std::vector<bit_field> ends_of(const subject_spec& spec);

/// One word for a value. Values of up to 64 bits are their own.
constexpr std::uint64_t digest_of(uint128 value) {
  const std::uint64_t high = high_word(value) * 0xd6e8feb86659fd93;
  return low_word(value) + (high ^ high >> 29);
}

class sampler {
 public:
  /// Given the number of a block's first draw, and its values with one draw after another. Runs on several threads.
  using block_visitor = std::function<void(std::size_t first_draw, std::span<std::uint64_t> values)>;

  sampler(const subject& box, const word_stream& words, unsigned threads, progress* meter = nullptr);

  /// One for another subject, with the same threads and meter, and draws that nothing has used.
  sampler of(const subject& other) { return {other, fresh_stream(), threads_, meter_}; }

  [[nodiscard]] const subject& box() const { return *box_; }
  [[nodiscard]] const subject_spec& spec() const { return box_->spec(); }
  [[nodiscard]] unsigned threads() const { return threads_; }

  /// Nominal nanoseconds.
  [[nodiscard]] double key_cost(const subject_key& key) const;
  [[nodiscard]] double draw_cost(std::span<const subject_key> keys) const;

  /// Tells the meter, if there is one, that the whole check is now one stage of this nominal cost.
  void announce(std::string stage, double cost) const {
    if (meter_ == nullptr) return;
    meter_->plan(cost);
    meter_->begin(std::move(stage), cost);
  }

  /// Tells the meter, if there is one, of nominal nanoseconds that have been worked off.
  void spend(double cost) const {
    if (meter_ != nullptr) meter_->spend(cost);
  }

  /// The values of `keys` under the next `draws` seeds of `words`, a draw after another. Any thread may call this.
  [[nodiscard]] std::vector<uint128> values_under(const word_stream& words, std::span<const subject_key> keys,
                                                  std::size_t draws) const;

  /// A stream that nothing has used. Every call below takes one, so no two of them share a draw.
  word_stream fresh_stream() { return words_.fork(streams_used_++); }

  void for_each_block(std::span<const subject_key> keys, std::size_t draws, seed_choice seeds,
                      const block_visitor& visit);

  value_matrix sample(std::span<const subject_key> keys, std::size_t draws, const mixer* undone = nullptr);

  /// For each of `count` keys, the one word that `fold` makes of its values under `draws` draws.
  std::vector<std::uint64_t> signatures(std::size_t count, const std::function<subject_key(std::size_t)>& key_at,
                                        std::size_t draws,
                                        const std::function<std::uint64_t(std::span<const uint128>)>& fold);

  /// The most keys among which an exact count can share a tie.
  static constexpr std::size_t largest_exact_set = 16;

  /// Counts an event, to which there must be no objection, in a number of draws that is fixed beforehand.
  evidence measure(const event& happening, claim claimed, std::size_t draws, seed_choice seeds = seed_choice::fresh);

 private:
  std::uint64_t count_repeats(const event& happening, std::size_t draws);
  void count_least(const event& happening, seed_choice seeds, evidence& seen);
  std::uint64_t count_occurrences(const event& happening, std::size_t draws, seed_choice seeds);

  const subject* box_;
  word_stream words_;
  unsigned threads_;
  progress* meter_;
  std::uint64_t streams_used_ = 0;
};

}  // namespace kwise::check::detail
