#include "baselines/subjects/subject_options.hpp"

#include <fmt/format.h>

#include <cctype>

namespace kwise {
namespace {

seed_space declared_seeds(const subject_options& options) {
  constexpr std::uint64_t most_words = std::uint64_t{1} << 20;
  if (options.seed_bits && options.seed_count) throw subject_error("give --seed-bits or --seed-count, not both");
  if (options.seed_words && (*options.seed_words == 0 || *options.seed_words > most_words)) {
    throw subject_error("--seed-words must be from 1 to 2^20");
  }
  if (options.seed_bits && (*options.seed_bits == 0 || *options.seed_bits > 64 * most_words)) {
    throw subject_error("--seed-bits must be from 1 to 2^26");
  }
  if (options.seed_count == 0U) throw subject_error("--seed-count must be at least 1");
  if (!options.seed_bits && !options.seed_count) return {.words = options.seed_words.value_or(seed_space{}.words)};

  const std::size_t words = (options.seed_bits.value_or(1) + 63) / 64;
  if (options.seed_words.value_or(words) != words) {
    throw subject_error(fmt::format(
        "{} describes the whole seed, which then fills {} word(s) from the low end of seed[0]; leave out --seed-words",
        options.seed_bits ? "--seed-bits" : "--seed-count", words));
  }
  return {words, static_cast<unsigned>(options.seed_bits.value_or(0)), options.seed_count.value_or(0)};
}

std::optional<uint128> parse_wide_digits(std::string_view text) {
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  const unsigned base = hex ? 16 : 10;
  if (hex) text.remove_prefix(2);
  if (text.empty()) return std::nullopt;
  uint128 number = 0;
  for (const char letter : text) {
    const std::size_t digit =
        std::string_view("0123456789abcdef").find(static_cast<char>(std::tolower(static_cast<unsigned char>(letter))));
    if (digit >= base || number > (~uint128{0} - digit) / base) return std::nullopt;
    number = number * base + digit;
  }
  return number;
}

}  // namespace

subject_spec declared_spec(std::string name, const subject_options& options) {
  subject_spec spec{.name = std::move(name), .seeds = declared_seeds(options)};
  const length_range lengths = options.key_bytes.value_or(length_range{});
  spec.max_key = options.max_key.value_or(spec.max_key);
  spec.min_bytes = lengths.min;
  spec.max_bytes = lengths.max;
  spec.signs = options.signs;
  spec.set_largest_value(options.max_value.value_or(options.signs ? 1 : spec.max_value));
  spec.modulus = options.modulus.value_or(0);
  spec.cost.draw = 20 + 2 * static_cast<double>(spec.seeds.words);
  if (spec.max_key == 0) throw subject_error("there must be at least two keys; raise --max-key");
  if (spec.largest_value() == 0) throw subject_error("--range must be at least 2");
  if (spec.signs && (spec.largest_value() != 1 || options.bits))
    throw subject_error("--signs declares two values, 1 and -1; leave out --out-bits, --range and --bits");
  if (options.modulus && spec.modulus < 2) throw subject_error("--modulus must be at least 2");
  if (lengths.min > lengths.max || lengths.max == 0 || lengths.max > subject_spec::longest_key) {
    throw subject_error(fmt::format("--key-bytes must be N or MIN:MAX, with MIN <= MAX and MAX from 1 to {}",
                                    subject_spec::longest_key));
  }
  return spec;
}

void detail::fit_to_function(subject_spec& spec, function_traits traits, bool has_declared_range) {
  if (traits.is_wide && !has_declared_range && !spec.signs) spec.set_largest_value(~uint128{0});
  if (traits.is_wide != spec.is_wide()) {
    throw subject_error(fmt::format(
        traits.is_wide ? fmt::runtime("{} returns 128 bits, and its declared range fits in 64; to check a part of the "
                                      "value, give --bits instead")
                       : fmt::runtime("{} returns 64 bits, and its declared range needs more; a wider hash is exported "
                                      "as kwise_hash128 or kwise_hash_bytes128, and returns an unsigned __int128"),
        spec.name));
  }
  // A set-up is worth a function of its own when it is costly, so the search asks for fewer seeds.
  constexpr double setup_nanoseconds = 5000;
  spec.has_setup = traits.has_setup;
  if (traits.has_setup) spec.cost.draw += setup_nanoseconds;
}

bit_field parse_bit_field(std::string_view text) {
  const std::size_t colon = text.find(':');
  const auto first = parse_wide_digits(text.substr(0, colon));
  const auto end = colon == std::string_view::npos ? std::nullopt : parse_wide_digits(text.substr(colon + 1));
  if (first && end && *first < *end && *end <= 128) return {static_cast<unsigned>(*first), static_cast<unsigned>(*end)};
  throw subject_error(fmt::format(
      "--bits must be A:B, for the bits A to B - 1 with A < B <= 128, not '{}'; 0:16 is the low 16 bits", text));
}

std::optional<uint128> parse_wide_number(std::string_view text) {
  if (!text.starts_with("2^")) return parse_wide_digits(text);
  text.remove_prefix(2);
  const std::size_t sign = text.find_first_of("+-");
  const auto exponent = parse_wide_digits(text.substr(0, sign));
  if (!exponent || *exponent > 128) return std::nullopt;
  const auto offset = sign == std::string_view::npos ? uint128{0} : parse_wide_digits(text.substr(sign + 1));
  if (*exponent == 128) return offset > 0U && text[sign] == '-' ? std::optional(0 - *offset) : std::nullopt;
  const uint128 power = uint128{1} << *exponent;
  if (sign == std::string_view::npos) return power;
  if (!offset || *offset >= power) return std::nullopt;
  return text[sign] == '+' ? power + *offset : power - *offset;
}

}  // namespace kwise
