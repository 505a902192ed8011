// Draws functions and hashes keys on all cores. Work is cut up by size alone, so nothing depends on the threads.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "props/check/check.hpp"
#include "props/check/mixers.hpp"
#include "props/check/residues.hpp"

namespace kwise::check::detail {

/// Calls `task` for each number below `count`. If several throw, the lowest one's exception is passed on.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task);

/// The values of some keys under the same draws.
struct value_matrix {
  std::size_t draws = 0;
  std::vector<std::uint64_t> values;

  [[nodiscard]] std::span<const std::uint64_t> of_key(std::size_t key) const {
    return std::span(values).subspan(key * draws, draws);
  }
};

enum class seed_choice : std::uint8_t { fresh, all_in_order };

class sampler {
 public:
  /// Given the number of a block's first draw, and its values with one draw after another. Runs on several threads.
  using block_visitor = std::function<void(std::size_t first_draw, std::span<std::uint64_t> values)>;

  sampler(const subject& box, const word_stream& words, unsigned threads);

  [[nodiscard]] const subject& box() const { return *box_; }
  [[nodiscard]] const subject_spec& spec() const { return box_->spec(); }
  [[nodiscard]] unsigned threads() const { return threads_; }

  /// Nominal nanoseconds.
  [[nodiscard]] double key_cost(const subject_key& key) const;
  [[nodiscard]] double draw_cost(std::span<const subject_key> keys) const;

  /// A stream that nothing has used. Every call below takes one, so no two of them share a draw.
  word_stream fresh_stream() { return words_.fork(streams_used_++); }

  void for_each_block(std::span<const subject_key> keys, std::size_t draws, seed_choice seeds,
                      const block_visitor& visit);

  value_matrix sample(std::span<const subject_key> keys, std::size_t draws, const mixer* undone = nullptr);

  /// For each of `count` keys, the one word that `fold` makes of its values under `draws` draws.
  std::vector<std::uint64_t> signatures(std::size_t count, const std::function<subject_key(std::size_t)>& key_at,
                                        std::size_t draws,
                                        const std::function<std::uint64_t(std::span<const std::uint64_t>)>& fold);

  /// Counts an event, to which there must be no objection, in a number of draws that is fixed beforehand.
  evidence measure(const event& happening, claim claimed, std::size_t draws, seed_choice seeds = seed_choice::fresh);

 private:
  std::uint64_t count_repeats(const event& happening, std::size_t draws);

  const subject* box_;
  word_stream words_;
  unsigned threads_;
  std::uint64_t streams_used_ = 0;
};

}  // namespace kwise::check::detail
