#include "baselines/subjects/family_subject.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <kwise/families/string_hash.hpp>

#include "baselines/subjects/bit_field_subject.hpp"

namespace kwise {
namespace {

/// The family's own bound if nothing less is asked for. A whole number of bits may name a bound just below them.
std::uint64_t narrowed_bound(std::optional<uint128> asked, std::uint64_t own, std::string_view name,
                             std::string_view what, std::string_view flags) {
  if (!asked || *asked == detail::low_mask(detail::bit_width(own))) return own;
  if (*asked == 0 || *asked > own) {
    throw subject_error(
        fmt::format("{} has {} from 0 to {}; {} can only narrow that, to two or more", name, what, own, flags));
  }
  return detail::low_word(*asked);
}

/// Found by looking for the stream's next word among those from its start.
std::size_t words_per_draw(const family_entry& family) {
  word_stream drawn(0);
  word_stream counted = drawn;
  family.draw(drawn);
  const std::uint64_t next = drawn();
  std::size_t words = 0;
  while (counted() != next) ++words;
  return words;
}

/// Nothing if it takes no strings.
std::optional<std::size_t> longest_string_for(const family_entry& family) {
  word_stream words(0);
  const any_function function = family.draw(words);
  const std::string text(subject_spec::longest_key, 'a');
  const auto takes = [&](std::size_t size) {
    try {
      function(std::string_view(text).substr(0, size));
      return true;
    } catch (const std::domain_error&) {
      return false;
    }
  };
  if (!takes(1)) return std::nullopt;
  std::size_t longest = 0;
  for (std::size_t step = text.size(); step != 0; step /= 2) {
    if (longest + step <= text.size() && takes(longest + step)) longest += step;
  }
  return longest;
}

class drawn_subject final : public subject {
 public:
  drawn_subject(subject_spec spec, family_entry family) : subject(std::move(spec)), family_(std::move(family)) {}

 private:
  void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) const override {
    std::vector<std::uint64_t> integers;
    for (const subject_key& key : keys) {
      if (const auto* number = std::get_if<std::uint64_t>(&key)) integers.push_back(*number);
    }
    for (; !values.empty(); values = values.subspan(keys.size())) {
      const any_function function = family_.draw(seeds.words);
      if (integers.empty()) {
        for (std::size_t i = 0; i < keys.size(); ++i) values[i] = function(std::get<std::string>(keys[i]));
      } else {
        function.hash_batch(integers, values.first(keys.size()));
      }
    }
  }

  family_entry family_;
};

/// One seed of a subject, on integer keys.
class subject_function {
 public:
  subject_function(std::shared_ptr<const subject> box, const seed_batch& seed) : box_(std::move(box)), seed_(seed) {}

  [[nodiscard]] family_spec spec() const { return detail::family_spec_of(box_->spec()); }

  std::uint64_t operator()(std::uint64_t key) const { return value_of(key_for(key)); }

  void hash_batch(std::span<const std::uint64_t> keys, std::span<std::uint64_t> values) const {
    evaluate_in_chunks(keys, values);
  }

 protected:
  template <class Key>
  void evaluate_in_chunks(std::span<const Key> keys, std::span<std::uint64_t> values) const {
    const auto chunk = static_cast<std::size_t>(std::clamp(1e6 / box_->spec().cost.key, 256.0, 16384.0));
    std::vector<subject_key> converted;
    for (std::size_t at = 0; at < keys.size(); at += chunk) {
      converted.clear();
      for (const Key& key : keys.subspan(at, std::min(chunk, keys.size() - at))) {
        converted.push_back(key_for(key));
      }
      box_->evaluate(seed_, converted, values.subspan(at, converted.size()));
    }
  }

  [[nodiscard]] std::uint64_t value_of(const subject_key& key) const {
    std::uint64_t value = 0;
    box_->evaluate(seed_, {&key, 1}, {&value, 1});
    return value;
  }

 private:
  [[nodiscard]] static subject_key key_for(const std::string& key) { return key; }
  [[nodiscard]] subject_key key_for(std::uint64_t key) const {
    if (box_->spec().takes_integers) return key;
    return std::string(reinterpret_cast<const char*>(&key), sizeof key);
  }

  std::shared_ptr<const subject> box_;
  seed_batch seed_;
};

class subject_bytes_function : public subject_function {
 public:
  using subject_function::subject_function;
  using subject_function::operator();
  std::uint64_t operator()(std::string_view bytes) const { return value_of(std::string(bytes)); }

  using subject_function::hash_batch;
  void hash_batch(std::span<const std::string> keys, std::span<std::uint64_t> values) const {
    evaluate_in_chunks(keys, values);
  }
};

}  // namespace

detail::narrowing detail::narrowing_of(const family_entry& family, const subject_options& options) {
  if (options.signs) throw subject_error("--signs describes your own function; for one bit of a family, give --bits");
  if (options.declares_seeds() || options.modulus) {
    throw subject_error(
        fmt::format("{} has its own seeds and modulus; --seed-words, --seed-bits, --seed-count and "
                    "--modulus describe your own function, so leave them out",
                    family.name));
  }
  family_spec spec = family.spec;
  spec.max_key = narrowed_bound(options.max_key, spec.max_key, family.name, "keys", "--key-bits and --max-key");
  spec.max_value = narrowed_bound(options.max_value, spec.max_value, family.name, "values", "--out-bits and --range");
  // A bound of its own is about the whole value.
  if (spec.max_value != family.spec.max_value && !spec.claimed.epsilon.empty()) spec.claimed = {};
  if (!options.bits) return {spec, spec.max_value, {}};
  const subject_spec whole{
      .name = family.name, .claimed = spec.claimed, .max_key = spec.max_key, .max_value = spec.max_value};
  return {family_spec_of(with_bits(whole, *options.bits)), spec.max_value, *options.bits};
}

family_entry narrowed_family(const family_entry& family, const subject_options& options) {
  const detail::narrowing how = detail::narrowing_of(family, options);
  if (how.spec.max_key == family.spec.max_key && how.spec.max_value == family.spec.max_value) return family;
  family_entry narrowed = family;
  narrowed.spec = how.spec;
  narrowed.home.skipped_bits = 0;
  narrowed.draw = [draw = family.draw, how](word_stream& words) {
    return any_function::holding(detail::narrowed_function(draw(words), how));
  };
  return narrowed;
}

std::shared_ptr<const subject> family_subject(const family_entry& family, const subject_options& options) {
  subject_options all_bits = options;
  all_bits.bits.reset();
  family_entry narrowed = narrowed_family(family, all_bits);
  const std::optional<std::size_t> longest = longest_string_for(family);
  const length_range lengths = options.key_bytes.value_or(length_range{0, longest.value_or(subject_spec::longest_key)});
  subject_spec spec = declared_spec(
      family.name, {.max_key = narrowed.spec.max_key, .key_bytes = lengths, .max_value = narrowed.spec.max_value});
  if (longest && lengths.max > *longest) {
    throw subject_error(
        fmt::format("{} takes strings of up to {} bytes; --key-bytes can only narrow that", family.name, *longest));
  }
  spec.claimed = narrowed.spec.claimed;
  // Strings become 61-bit keys, which a narrowed domain does not cover.
  spec.takes_bytes = spec.max_key == family.spec.max_key && longest;
  spec.modulus = family.spec.modulus;
  if (spec.max_value != family.spec.max_value) spec.narrowed_from = uint128{family.spec.max_value} + 1;
  spec.seeds.words = words_per_draw(family);
  spec.cost.draw = 60 + 2 * static_cast<double>(spec.seeds.words);
  return with_bits(std::make_shared<drawn_subject>(std::move(spec), std::move(narrowed)), options.bits);
}

family_entry as_family(const std::shared_ptr<const subject>& box) {
  const subject_spec& spec = box->spec();
  if (spec.signs) throw subject_error("values of 1 and -1 cannot fill a table; --signs is for kwise check");
  if (spec.is_wide()) {
    throw subject_error(
        fmt::format("{} has values of {} bits, and a table takes at most 64; choose them with --bits 0:64", spec.name,
                    spec.output_bits()));
  }
  return {spec.name, "your own function", detail::family_spec_of(spec), [box](word_stream& words) {
            const seed_batch seed = detail::draw_one_seed(words);
            if (box->spec().takes_bytes) return any_function::holding(subject_bytes_function(box, seed));
            if (!detail::uses_string_hash(box->spec())) return any_function::holding(subject_function(box, seed));
            return any_function::holding(with_strings(subject_function(box, seed), string_hash::draw(words)));
          }};
}

family_spec detail::family_spec_of(const subject_spec& spec) {
  return {spec.claimed, spec.max_key, spec.max_value, spec.modulus};
}

seed_batch detail::draw_one_seed(word_stream& words) {
  return {.words = word_stream(word_stream::key_type{words(), words(), words(), words()})};
}

bool detail::uses_string_hash(const subject_spec& spec) {
  return !spec.takes_bytes && spec.max_key >= string_hash::max_value;
}

}  // namespace kwise
