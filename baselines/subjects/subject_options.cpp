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
  spec.max_value = options.max_value.value_or(spec.max_value);
  spec.modulus = options.modulus.value_or(0);
  spec.cost.draw = 20 + 2 * static_cast<double>(spec.seeds.words);
  if (spec.max_key == 0) throw subject_error("there must be at least two keys; raise --max-key");
  if (spec.max_value == 0) throw subject_error("--range must be at least 2");
  if (options.modulus && spec.modulus < 2) throw subject_error("--modulus must be at least 2");
  if (lengths.min > lengths.max || lengths.max == 0 || lengths.max > subject_spec::longest_key) {
    throw subject_error(fmt::format("--key-bytes must be N or MIN:MAX, with MIN <= MAX and MAX from 1 to {}",
                                    subject_spec::longest_key));
  }
  return spec;
}

std::optional<uint128> parse_wide_number(std::string_view text) {
  if (!text.starts_with("2^")) return parse_wide_digits(text);
  text.remove_prefix(2);
  const std::size_t sign = text.find_first_of("+-");
  const auto exponent = parse_wide_digits(text.substr(0, sign));
  if (!exponent || *exponent > 127) return std::nullopt;
  const uint128 power = uint128{1} << *exponent;
  if (sign == std::string_view::npos) return power;
  const auto offset = parse_wide_digits(text.substr(sign + 1));
  if (!offset || *offset >= power) return std::nullopt;
  return text[sign] == '+' ? power + *offset : power - *offset;
}

}  // namespace kwise
