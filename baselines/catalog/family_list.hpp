// The ordinary families, as types. A line here puts a family in the properties, the checker, the benchmarks and the
// report. Include this only to instantiate code for each; family_catalog.hpp is far cheaper to compile.
#pragma once

#include <kwise/families/carter_wegman.hpp>
#include <kwise/families/dot_product.hpp>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/narrow5.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/families/random_function.hpp>
#include <kwise/families/tabulation.hpp>
#include <kwise/families/thorup_zhang.hpp>
#include <string_view>

#include "baselines/practical/xxhash_families.hpp"

namespace kwise {

template <hash_family Family>
struct named_family {
  using type = Family;
  std::string_view name;
  std::string_view summary;
};

/// Calls `visit(named_family<F>)` for each family F.
template <class Visit>
void for_each_family(Visit&& visit) {
  visit(named_family<multiply_shift>{"multiply-shift", "top bits of ax mod 2^64, a odd"});
  visit(named_family<multiply_add_shift>{"multiply-add-shift", "top 64 bits of (ax + b) mod 2^128"});
  visit(named_family<carter_wegman>{"carter-wegman", "((ax + b) mod (2^89 - 1)) mod 2^64, a not 0"});
  visit(named_family<dot_product>{"dot-product", "a0 x0 + a1 x1 mod 2^61 - 1, on the two halves of the key"});
  visit(named_family<polynomial<2>>{"poly2", "degree 1 over GF(2^64)"});
  visit(named_family<polynomial<3>>{"poly3", "degree 2 over GF(2^64)"});
  visit(named_family<polynomial<4>>{"poly4", "degree 3 over GF(2^64)"});
  visit(named_family<polynomial<5>>{"poly5", "x^5 plus degree 4 over GF(2^64), in three products"});
  visit(named_family<narrow5>{"narrow5", "multiply-shift to 30 bits, then degree 5 mod 2^61 - 1"});
  visit(named_family<polynomial<2, mersenne61>>{"poly2-m61", "degree 1 mod 2^61 - 1"});
  visit(named_family<polynomial<3, mersenne61>>{"poly3-m61", "degree 2 mod 2^61 - 1"});
  visit(named_family<polynomial<4, mersenne61>>{"poly4-m61", "degree 3 mod 2^61 - 1"});
  visit(named_family<polynomial<5, mersenne61>>{"poly5-m61", "x^5 plus degree 4 mod 2^61 - 1"});
  visit(named_family<polynomial<2, mersenne89>>{"poly2-m89", "degree 1 mod 2^89 - 1, low 64 bits"});
  visit(named_family<polynomial<3, mersenne89>>{"poly3-m89", "degree 2 mod 2^89 - 1, low 64 bits"});
  visit(named_family<polynomial<4, mersenne89>>{"poly4-m89", "degree 3 mod 2^89 - 1, low 64 bits"});
  visit(named_family<polynomial<5, mersenne89>>{"poly5-m89", "x^5 plus degree 4 mod 2^89 - 1, low 64 bits"});
  visit(named_family<simple_tabulation>{"tabulation", "xor of 8 table cells, one for each byte"});
  visit(named_family<thorup_zhang>{"thorup-zhang", "xor of 15 table cells: 8 bytes and 7 derived characters"});
  visit(named_family<random_function>{"random", "the control: SipHash-2-4 in place of a truly random function"});
  visit(named_family<xxh3_family>{"xxh3", "XXH3-64 with a random seed"});
  visit(named_family<xxh64_family>{"xxh64", "XXH64 with a random seed"});
}

}  // namespace kwise
