// Squaring is linear over GF(2), so poly2 and poly3 are affine maps of the key's bits, and take subspaces to subspaces.
#include <algorithm>
#include <kwise/families/polynomial.hpp>

#include "bench/probes/constant_parity.hpp"
#include "bench/probes/importance_sampler.hpp"

namespace kwise {
namespace {

/// A basis of the subspace, if `keys` lists at most seven of its cosets, each in the order of a binary counter.
std::vector<std::uint64_t> basis_of_cosets(std::span<const std::uint64_t> keys) {
  constexpr std::size_t most_cosets = 7;
  const auto dimension = static_cast<std::size_t>(std::countr_zero(keys.size()));
  if (keys.empty() || keys.size() >> dimension > most_cosets) return {};
  std::vector<std::uint64_t> basis(dimension);
  for (std::size_t bit = 0; bit < dimension; ++bit) basis[bit] = keys[std::size_t{1} << bit] ^ keys[0];
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const auto bit = static_cast<std::size_t>(std::countr_zero(i));
    if (bit < dimension && (keys[i] ^ keys[i & (i - 1)]) != basis[bit]) return {};
  }
  return basis;
}

template <class Function>
std::vector<std::uint64_t> images_under(const Function& function, std::vector<std::uint64_t> basis) {
  const std::uint64_t at_zero = function(std::uint64_t{0});
  for (std::uint64_t& vector : basis) vector = function(vector) ^ at_zero;
  return basis;
}

template <std::size_t K>
importance_sampler kernel_sampler_for(const std::vector<std::uint64_t>& basis, std::size_t slots) {
  constant_parity aimed{static_cast<unsigned>(std::countr_zero(slots))};
  for (unsigned bit = 0; bit < 64; ++bit) {
    const polynomial<2> unit({gf2_64(), gf2_64::from_number(uint128{1} << bit)});
    aimed.unit_images.push_back(images_under(unit, basis));
  }
  const auto aim = [=](word_stream& words) {
    typename polynomial<K>::parameters coefficients;
    for (gf2_64& coefficient : coefficients) coefficient = gf2_64::from_number(words());
    coefficients[1] += gf2_64::from_number(aimed.correction(images_under(polynomial<K>(coefficients), basis), words));
    return any_function::holding(polynomial<K>(coefficients));
  };
  const auto density = [=](const any_function& function) { return aimed.density(images_under(function, basis)); };
  return {"maps that lose rank on the keys", aim, density};
}

}  // namespace

std::optional<importance_sampler> kernel_sampler(std::string_view family, std::span<const std::uint64_t> keys,
                                                 std::size_t slots) {
  if (family != "poly2" && family != "poly3") return std::nullopt;
  std::vector<std::uint64_t> basis = basis_of_cosets(keys);
  if (basis.empty()) {
    std::vector<std::uint64_t> sorted(keys.begin(), keys.end());
    std::ranges::sort(sorted);
    basis = basis_of_cosets(sorted);
  }
  if (basis.empty()) return std::nullopt;
  return family == "poly2" ? kernel_sampler_for<2>(basis, slots) : kernel_sampler_for<3>(basis, slots);
}

}  // namespace kwise
