// kwise's own families. `draw` rejects in a loop on data, so those that need it are built from their parameters.
#include <kwise/families/carter_wegman.hpp>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/families/tabulation.hpp>

namespace shipped {

using std::uint64_t;

template <class Family>
uint64_t drawn(const uint64_t* seed, uint64_t key) {
  auto source = [&] { return *seed++; };
  return Family::draw(source)(key);
}

inline kwise::uint128 two_words(const uint64_t* seed) { return kwise::uint128{seed[0]} << 64 | seed[1]; }

template <std::size_t K, class Field>
uint64_t polynomial(const uint64_t* seed, uint64_t key) {
  std::array<Field, K> parameters;
  for (std::size_t i = 0; i < K; ++i) {
    const kwise::uint128 number = Field::order > kwise::uint128{1} << 64 ? two_words(seed + 2 * i) : seed[i];
    parameters[i] = Field::from_number(number % Field::order);
  }
  if constexpr (std::same_as<Field, kwise::gf2_64>) {
    kwise::detail::gf2_64_polynomial<K>::evaluate(parameters, {&key, 1}, &key, kwise::vector_path::portable);
    return key;
  } else {
    return kwise::polynomial<K, Field>(parameters)(key);
  }
}

extern "C" {
uint64_t multiply_shift(const uint64_t* s, uint64_t x) { return drawn<kwise::basic_multiply_shift<64, 20>>(s, x); }
uint64_t multiply_add_shift(const uint64_t* s, uint64_t x) { return drawn<kwise::multiply_add_shift>(s, x); }
uint64_t tabulation(const uint64_t* s, uint64_t x) { return drawn<kwise::simple_tabulation>(s, x); }
uint64_t binary_2(const uint64_t* s, uint64_t x) { return polynomial<2, kwise::gf2_64>(s, x); }
uint64_t binary_3(const uint64_t* s, uint64_t x) { return polynomial<3, kwise::gf2_64>(s, x); }
uint64_t binary_4(const uint64_t* s, uint64_t x) { return polynomial<4, kwise::gf2_64>(s, x); }
uint64_t binary_5(const uint64_t* s, uint64_t x) { return polynomial<5, kwise::gf2_64>(s, x); }
uint64_t mod_61_2(const uint64_t* s, uint64_t x) { return polynomial<2, kwise::mersenne61>(s, x); }
uint64_t mod_61_5(const uint64_t* s, uint64_t x) { return polynomial<5, kwise::mersenne61>(s, x); }
uint64_t mod_61_8(const uint64_t* s, uint64_t x) { return polynomial<8, kwise::mersenne61>(s, x); }
uint64_t mod_89_2(const uint64_t* s, uint64_t x) { return polynomial<2, kwise::mersenne89>(s, x); }
uint64_t mod_89_4(const uint64_t* s, uint64_t x) { return polynomial<4, kwise::mersenne89>(s, x); }
uint64_t mod_89_5(const uint64_t* s, uint64_t x) { return polynomial<5, kwise::mersenne89>(s, x); }

uint64_t carter_wegman(const uint64_t* s, uint64_t x) {
  using field = kwise::mersenne89;
  return kwise::carter_wegman(field::from_number(1 + two_words(s) % (field::order - 1)),
                              field::from_number(two_words(s + 2) % field::order))(x);
}
}

}  // namespace shipped
