// Worked examples of claims with a bound of their own, as types. Such a claim says nothing about the bits that pick a
// slot, so they are compiled into no table: the checker covers them, and any other experiment only if they are named.
#pragma once

#include <kwise/families/nh.hpp>
#include <kwise/families/string_hash.hpp>
#include <string_view>

#include "baselines/catalog/family_list.hpp"

namespace kwise {

/// `string_hash` as a family. An integer is hashed as its eight bytes.
class string_hash_family {
 public:
  static string_hash_family draw(word_stream& words) { return string_hash_family(string_hash::draw(words)); }

  static constexpr family_spec spec() {
    return {.claimed = claim::almost_universal("ceil(n/7)/(2^61-1)"), .max_value = string_hash::max_value};
  }

  std::uint64_t operator()(std::string_view bytes) const { return hash_(bytes); }
  std::uint64_t operator()(std::uint64_t key) const { return hash_({reinterpret_cast<const char*>(&key), sizeof key}); }

 private:
  explicit string_hash_family(string_hash hash) : hash_(hash) {}

  string_hash hash_;
};

/// Calls `visit(named_family<F>)` for each family F.
template <class Visit>
void for_each_example(Visit&& visit) {
  visit(named_family<nh>{"nh", "NH: a sum of products of 32-bit words, for strings of up to 64 bytes"});
  visit(named_family<string_hash_family>{"string-poly", "a string as a polynomial mod 2^61 - 1, with its length"});
}

}  // namespace kwise
