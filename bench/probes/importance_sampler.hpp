// Draws aimed at the rare functions that make up a linear family's mean cost on structured keys.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "baselines/catalog/any_function.hpp"

namespace kwise {

struct importance_sampler {
  std::string target;  ///< what it aims at
  std::function<any_function(word_stream&)> aim;
  /// How many times likelier `aim` is than the family's own draw to give this function.
  std::function<double(const any_function&)> density;

  /// Given one plain and one aimed draw, the sum of their weight × cost is unbiased. No weight exceeds 1.
  [[nodiscard]] double weight_of(const any_function& function) const { return 1 / (1 + density(function)); }
};

/// For the catalog's families that are linear over the integers, if the keys are a few progressions or a grid.
std::optional<importance_sampler> resonance_sampler(std::string_view family, std::span<const std::uint64_t> keys,
                                                    std::size_t slots);

/// For those that are affine over GF(2), if the keys are a few cosets of a subspace.
std::optional<importance_sampler> kernel_sampler(std::string_view family, std::span<const std::uint64_t> keys,
                                                 std::size_t slots);

}  // namespace kwise
