// In a CRC, flipping a key's bit flips the same bits of the value whatever the rest of the key is. With more key bits
// than value bits, some of those flips must cancel, and elimination finds which.
#include <algorithm>
#include <bit>

#include "props/check/detectors/detectors.hpp"

namespace kwise::check::detail {
namespace {

/// Keys that are zero but for some of `bits` bits, which in a string start at byte `offset`.
struct flippable_keys {
  std::size_t bits = 0;
  std::optional<std::size_t> string_size;
  std::size_t offset = 0;

  [[nodiscard]] subject_key with_bits_set(std::span<const std::uint64_t> set) const {
    if (!string_size) return set[0];
    return std::string(*string_size, '\0')
        .replace(offset, bits / 8, reinterpret_cast<const char*>(set.data()), bits / 8);
  }
};

/// The sets of rows, among the first few, whose xor is zero. Each row ends in `tag_words` words of room.
std::vector<std::vector<std::uint64_t>> cancelling_rows(std::vector<std::vector<std::uint64_t>> rows,
                                                        std::size_t tag_words) {
  constexpr std::size_t most_sets = 2;
  const std::size_t data_words = rows[0].size() - tag_words;
  std::vector<std::pair<std::size_t, std::size_t>> pivots;  // a row, and its lowest bit
  std::vector<std::vector<std::uint64_t>> sets;
  for (std::size_t at = 0; at < rows.size() && sets.size() < most_sets; ++at) {
    const std::span<std::uint64_t> row = rows[at];
    row[data_words + at / 64] = std::uint64_t{1} << at % 64;
    for (const auto& [earlier, bit] : pivots) {
      if ((row[bit / 64] >> bit % 64 & 1) != 0) std::ranges::transform(row, rows[earlier], row.begin(), std::bit_xor{});
    }
    const auto lead =
        static_cast<std::size_t>(std::ranges::find_if(row, [](std::uint64_t word) { return word != 0; }) - row.begin());
    if (lead < data_words) {
      pivots.emplace_back(at, 64 * lead + static_cast<std::size_t>(std::countr_zero(row[lead])));
    } else {
      sets.emplace_back(row.last(tag_words).begin(), row.end());
    }
  }
  return sets;
}

bool solve_for_collision(search& hunt, const flippable_keys& domain, const mixer* undone, double& allowance) {
  const std::string name = "collisions solved over GF(2)";
  const std::size_t tag_words = (domain.bits + 63) / 64;
  std::vector<subject_key> keys;
  for (std::size_t bit = 0; bit <= domain.bits; ++bit) {
    std::vector<std::uint64_t> set(tag_words);
    if (bit != 0) set[(bit - 1) / 64] = std::uint64_t{1} << (bit - 1) % 64;
    keys.push_back(domain.with_bits_set(set));
  }
  // The map may depend on the seed. With this many draws side by side, rows cancel only if they do so under all seeds.
  const unsigned value_bits = hunt.spec().output_bits();
  const std::size_t draws = (domain.bits + 64) / value_bits + 2;
  allowance -= static_cast<double>(draws) * hunt.source().draw_cost(keys) + std::pow(domain.bits, 3) / 128;
  if (allowance < 0) return false;
  const value_matrix matrix = hunt.source().sample(keys, draws, undone);

  const std::size_t data_words = (draws * value_bits + 63) / 64;
  std::vector<std::vector<std::uint64_t>> rows(domain.bits, std::vector<std::uint64_t>(data_words + tag_words));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t word = 0; word < matrix.value_words; ++word) {
      for (std::size_t draw = 0; draw < draws; ++draw) {
        const std::size_t place = draw * value_bits + 64 * word;
        const uint128 flips = uint128{matrix.of_key(row + 1, word)[draw] ^ matrix.of_key(0, word)[draw]} << place % 64;
        rows[row][place / 64] |= low_word(flips);
        rows[row][place / 64 + 1] |= high_word(flips);
      }
    }
  }
  for (const std::vector<std::uint64_t>& set : cancelling_rows(std::move(rows), tag_words)) {
    if (hunt.propose({.keys = {keys[0], domain.with_bits_set(set)}}, 0, name)) return true;
  }
  hunt.record({name, domain.bits, draws});
  return false;
}

}  // namespace

bool find_linear_collision(search& hunt) {
  const subject_spec& spec = hunt.spec();
  std::vector<flippable_keys> domains;
  if (spec.takes_integers) domains.push_back({bit_width(uint128{spec.max_key} + 1) - 1});
  std::size_t last_size = 0;
  for (const std::size_t wanted : {32U, 16U, 8U, 128U}) {
    const std::size_t size = std::clamp(wanted, spec.min_bytes, spec.max_bytes);
    if (!spec.takes_bytes || size == std::exchange(last_size, size)) continue;
    const std::size_t bytes = std::min<std::size_t>(size, 128);
    domains.push_back({8 * bytes, size});
    if (bytes < size) domains.push_back({8 * bytes, size, size - bytes});
  }
  double allowance = hunt.allowance(100);
  for (const flippable_keys& domain : domains) {
    if (solve_for_collision(hunt, domain, nullptr, allowance)) return true;
  }
  for (const mixer& undone : common_mixers()) {
    for (const flippable_keys& domain : std::span(domains).first(std::min<std::size_t>(2, domains.size()))) {
      if (spec.largest_value() == low_mask(undone.bits) && solve_for_collision(hunt, domain, &undone, allowance))
        return true;
    }
  }
  return false;
}

}  // namespace kwise::check::detail
