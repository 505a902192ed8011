// The pairs of a table and a family that are compiled together, so that the function is inlined into the table.
//
// Each pair costs about a second of build time. Any other pair is timed with `indirect_family`, and labelled so.
#pragma once

#include <concepts>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"
#include "bench/timing/contender.hpp"

namespace kwise {

struct compiled_pair {
  std::string_view table;
  std::string_view family;
  table_factory<std::uint64_t> with_integers;
  table_factory<std::string> with_strings;
  value_size values = value_size::word;
};

std::vector<compiled_pair> compiled_peers();
std::vector<compiled_pair> compiled_abseil_pairs();
std::vector<compiled_pair> compiled_flat_pairs();
std::vector<compiled_pair> compiled_other_pairs();

/// The families that are also compiled in for strings and for large values.
template <class Family>
concept headline_family = std::same_as<Family, multiply_add_shift> || std::same_as<Family, polynomial<5>>;

/// Any catalog family, called through a pointer.
class indirect_family : public any_function {
 public:
  static constexpr std::string_view name = "indirect";

  /// What `draw` draws from. Tables draw through a static function, so the choice cannot travel with them; contenders
  /// take turns, and each sets it when it makes its table.
  static inline thread_local const family_entry* chosen = nullptr;

  static indirect_family draw(word_stream& words, table_slots slots) {
    return {chosen->draw_for_slots(words, slots.count), false};
  }

  /// For a table whose size is not known, so that a home in the low bits cannot be moved to the top.
  static indirect_family draw(word_stream& words) { return {chosen->draw(words), chosen->home.end == home_end::low}; }

  /// A narrow value with a low home is declared wide, so that Abseil is given its low bits and not its top ones.
  [[nodiscard]] family_spec spec() const {
    family_spec declared = any_function::spec();
    if (has_low_home_) declared.max_value |= detail::low_mask(63);
    return declared;
  }

 private:
  indirect_family(any_function function, bool has_low_home)
      : any_function(std::move(function)), has_low_home_(has_low_home) {}

  bool has_low_home_;
};

/// For keys that are hash values already.
struct precomputed_values {
  static precomputed_values draw(word_stream& /*words*/) { return {}; }
  static constexpr family_spec spec() { return {}; }
  std::uint64_t operator()(std::uint64_t value) const { return value; }
};

}  // namespace kwise
