#include "baselines/subjects/home_bits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "baselines/subjects/bit_field_subject.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

unsigned home_width(std::size_t slots) {
  if (slots >= 2 && std::has_single_bit(slots)) return static_cast<unsigned>(std::countr_zero(slots));
  throw subject_error(fmt::format("--home low needs a table whose slots are a power of two, not {}", slots));
}

family_spec rotated_spec(const family_spec& spec, unsigned home_width) {
  return {detail::claim_of_a_part(spec.claimed), spec.max_key,
          detail::low_mask(std::max(spec.output_bits(), home_width))};
}

/// The other bits follow the home's, where a table looks for its tags.
class rotated_function {
 public:
  rotated_function(any_function plain, unsigned home_width)
      : plain_(std::move(plain)),
        spec_(rotated_spec(plain_.spec(), home_width)),
        home_width_(home_width),
        other_width_(spec_.output_bits() - home_width) {}

  [[nodiscard]] family_spec spec() const { return spec_; }
  std::uint64_t operator()(std::uint64_t key) const { return rotated(plain_(key)); }
  std::uint64_t operator()(std::string_view bytes) const { return rotated(plain_(bytes)); }

  template <class Key>
  void hash_batch(std::span<const Key> keys, std::span<std::uint64_t> values) const {
    plain_.hash_batch(keys, values);
    for (std::uint64_t& value : values.first(keys.size())) value = rotated(value);
  }

  void for_each_read(std::uint64_t key, const any_function::read_visitor& touch) const {
    plain_.for_each_read(key, touch);
  }

 private:
  [[nodiscard]] std::uint64_t rotated(std::uint64_t value) const {
    return (value << other_width_ | value >> home_width_) & spec_.max_value;
  }

  any_function plain_;
  family_spec spec_;
  unsigned home_width_;
  unsigned other_width_;
};

std::shared_ptr<const user_family> with_low_home(user_family family, std::size_t slots) {
  const auto moved = [slots](const family_entry& entry) {
    family_entry low = with_home(entry, home_bits::low, slots);
    low.name += " (low bits)";
    return low;
  };
  family.counted = moved(family.unstretched.value_or(family.counted));
  if (family.timed) family.timed = moved(family.unstretched_timed.value_or(*family.timed));
  family.unstretched = family.unstretched_timed = std::nullopt;
  return std::make_shared<const user_family>(std::move(family));
}

}  // namespace

any_function with_low_home(any_function function, std::size_t slots) {
  return any_function::holding(rotated_function(std::move(function), home_width(slots)));
}

family_entry with_home(const family_entry& family, home_bits home, std::size_t slots) {
  if (home == home_bits::top) return over_all_slots(family);
  family_entry low = family;
  low.spec = rotated_spec(family.spec, home_width(slots));
  low.draw = [draw = family.draw, slots](word_stream& words) { return with_low_home(draw(words), slots); };
  return low;
}

family_choice with_home(const family_choice& chosen, home_bits home, std::size_t slots) {
  if (home == home_bits::top) return chosen;
  family_choice low;
  for (const auto& family : chosen.own) low.own.push_back(with_low_home(*family, slots));
  for (const std::string& name : chosen.listed) {
    const family_entry* const listed = find_family(name);
    if (listed == nullptr) throw unknown_name("family", name, family_names());
    low.own.push_back(with_low_home(user_narrowing(*listed, {}), slots));
  }
  return low;
}

}  // namespace kwise
