#include "baselines/subjects/bit_field_subject.hpp"

#include <fmt/format.h>

#include <vector>

namespace kwise {
namespace {

class bit_field_subject final : public subject {
 public:
  bit_field_subject(std::shared_ptr<const subject> whole, bit_field bits)
      : subject(with_bits(whole->spec(), bits)), whole_(std::move(whole)), bits_(bits) {}

 private:
  void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const override {
    const std::size_t count = seeds.count * keys.size();
    std::vector<std::uint64_t> whole_values(count * whole_->spec().value_words());
    whole_->evaluate(seeds, keys, whole_values);
    auto word = values.begin();
    for (std::size_t at = 0; at < count; ++at) {
      const uint128 value = bits_.of(value_at(whole_values, at, whole_->spec().is_wide()));
      *word++ = detail::low_word(value);
      if (spec().is_wide()) *word++ = detail::high_word(value);
    }
  }

  std::shared_ptr<const subject> whole_;
  bit_field bits_;
};

}  // namespace

subject_spec with_bits(subject_spec spec, bit_field bits) {
  if (bits.first >= bits.end || bits.end > spec.output_bits()) {
    throw subject_error(fmt::format("the values of {} have {} bits, so --bits {} must lie within 0:{}", spec.name,
                                    spec.output_bits(), bits.text(), spec.output_bits()));
  }
  if (!spec.bits) spec.max_whole_value = spec.largest_value();
  const unsigned dropped = spec.bits ? spec.bits->first : 0;
  spec.bits = {dropped + bits.first, dropped + bits.end};
  spec.set_largest_value(detail::low_mask<uint128>(bits.width()));
  spec.claimed = detail::claim_of_a_part(spec.claimed);
  spec.signs = false;
  return spec;
}

std::shared_ptr<const subject> with_bits(std::shared_ptr<const subject> box, std::optional<bit_field> bits) {
  if (!bits) return box;
  return std::make_shared<bit_field_subject>(std::move(box), *bits);
}

}  // namespace kwise
