// Many tuples get a few draws each, and the most suspicious get more.
#pragma once

#include <limits>
#include <string>

#include "props/check/detectors/tuples.hpp"
#include "props/check/search.hpp"

namespace kwise::check::detail {

using value_columns = std::span<const std::span<const std::uint64_t>>;

/// For each draw, the xor of the columns.
std::vector<std::uint64_t> xor_sums(value_columns columns);

/// The few values that occur most often and more than once, each after its count, commonest first.
std::vector<std::pair<std::uint32_t, std::uint64_t>> commonest_values(std::span<const std::uint64_t> sums);

/// The most suspicious event on one tuple. Its score is its surprise less the logarithm of the number of events that it
/// was picked from, so that chance alone scores about 0 or less.
struct scored_event {
  double score = -std::numeric_limits<double>::infinity();
  event happening;  ///< without its keys
};

struct race_round {
  std::size_t entrants = std::numeric_limits<std::size_t>::max();
  std::size_t draws = 0;    ///< at depth 1, if they can be afforded
  double milliseconds = 0;  ///< nominal, at depth 1
};

/// Under a claim about xors or differences, any one of those that recurs counts as a collision does.
enum class race_kind : std::uint8_t { collisions, differences };

struct race_rules {
  std::string name;
  race_kind kind = race_kind::collisions;
  std::vector<race_round> rounds;
  const mixer* undone = nullptr;
};

/// True if the claim is now refuted.
bool run_race(search& hunt, tuple_list tuples, const race_rules& rules);

/// The xor and the weighted sum of a tuple's values: whether they take some values too often, or any byte is uneven.
class difference_scorer {
 public:
  /// For values of up to 64 bits.
  difference_scorer(const subject_spec& spec, claim claimed);

  [[nodiscard]] scored_event score(const key_tuple& tuple, value_columns columns) const;

 private:
  /// From an event's probability under uniform values to what the claim allows it.
  using ceiling = std::function<double(double)>;

  struct window {
    unsigned shift = 0;
    std::vector<double> ideal;     // the probability of each value
    std::vector<double> spectrum;  // its Walsh transform
  };
  struct scored_reading {
    double score = -std::numeric_limits<double>::infinity();
    reading test;
  };

  [[nodiscard]] scored_reading best_reading(std::span<const std::uint64_t> sums, const ceiling& allowed) const;
  void try_common_values(std::span<const std::uint64_t> sums, const ceiling& allowed, scored_reading& best) const;
  void try_parities(const window& field, std::vector<double> counts, double draws, const ceiling& allowed,
                    scored_reading& best) const;
  void try_sets(const window& field, std::span<const double> counts, double draws, const ceiling& allowed,
                scored_reading& best) const;

  const subject_spec* spec_;
  claim claimed_;
  std::uint64_t window_mask_;
  std::vector<window> windows_;
  std::vector<double> log_subsets_;  // of a window's values, by size
};

}  // namespace kwise::check::detail
