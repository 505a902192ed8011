#include "props/read/testing/samples.hpp"

#include <fstream>

#include "props/read/checked_graph.hpp"

namespace kwise::read {

void use_built_reader() { setenv("KWISE_READER", KWISE_BINARY_DIR "/kwise-read", 1); }

std::filesystem::path sample_path(const std::string& file) { return KWISE_SOURCE_DIR "/props/read/samples/" + file; }

c_subject::c_subject(const std::string& text, subject_options declared)
    : path_(folder_.file("sample.c", "#include \"common.h\"\n" + text)), declared_(declared) {
  std::filesystem::copy(sample_path("common.h"), folder_.path());
  setenv("XDG_CACHE_HOME", folder_.path().c_str(), 1);
  use_built_reader();
}

lifted_source& c_subject::source() { return source_ ? *source_ : source_.emplace(path_); }

graph c_subject::on_integers() {
  lift_request asked{shape_of(spec()).seed_bits, false, bit_width(spec().max_key), few_rounds};
  graph code = source().lift(asked);
  // As checked_graph would find by trial, a loop that is often cut short needs more rounds.
  input given{std::vector<std::uint64_t>(spec().seeds.words, 0x9e3779b97f4a7c15)};
  given.set_integer(spec().max_key);
  const node_values values = evaluate(code, given);
  asked.rounds = many_rounds;
  const auto is_met = [&](const hazard& each) { return each.what.starts_with("a loop") && values[each.when] != 0; };
  return std::ranges::any_of(code.hazards, is_met) ? source().lift(asked) : code;
}

graph c_subject::on_bytes(std::size_t length) {
  return source().lift({shape_of(spec()).seed_bits, true, length, few_rounds});
}

std::string sample_text(const std::string& file, const std::string& name) {
  std::ifstream lines(sample_path(file));
  std::string shared;
  std::string text;
  bool has_begun = false;
  bool is_inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("#if defined(") || line.starts_with("#elif defined(") || lines.peek() == EOF) {
      has_begun = true;
      is_inside = line.ends_with('(' + name + ')');
    } else if (is_inside) {
      text += line + '\n';
    } else if (!has_begun && line.starts_with("static")) {
      shared += line + '\n';
    }
  }
  if (text.empty()) throw std::logic_error(file + " has no sample " + name);
  return shared + text;
}

std::vector<sound_sample> sound_samples() {
  const auto words = [](unsigned key_bits, unsigned value_bits, std::uint64_t seed_words = 16) {
    return subject_options{
        .max_key = largest_of(key_bits), .max_value = largest_of(value_bits), .seed_words = seed_words};
  };
  const auto toy = [](std::uint64_t max_key, std::uint64_t max_value, unsigned seed_bits) {
    return subject_options{.max_key = max_key, .max_value = max_value, .seed_bits = seed_bits};
  };
  const auto k = claim::independent;
  constexpr std::uint64_t largest_prime = 0xffffffffffffffc5;
  return {
      {"multiply_shift", claim::universal(2), words(64, 20), "multiply-shift: the top 20 bits of a 64-bit word"},
      {"multiply_shift_32", claim::universal(2), words(32, 16), "multiply-shift: the top 16 bits of a 32-bit word"},
      {"odd_multiplier_and_addend", claim::universal(), words(64, 20), "multiply-add-shift"},
      {"multiply_add_shift_32", k(2), words(32, 32), "multiply-add-shift: the top 32 bits of a 64-bit word"},
      {"multiply_add_shift_128", k(2), words(64, 64), "multiply-add-shift: the top 64 bits of a 128-bit word"},
      {"multiply_add_shift_words", k(2), words(64, 64), "128-bit word"},
      {"multiply_add_shift_halves", k(2), words(64, 32), "sum over 2 parts of the key"},
      {"remainder_61", k(5), in_field_61, "degree 4 mod 2^61 - 1"},
      {"multiplier_from_one",
       k(2),
       {.max_key = prime_61 - 1, .max_value = 999, .modulus = prime_61},
       "degree 1 mod 2^61 - 1"},
      {"multiplier_never_zero", k(2), in_field_61, "degree 1 mod 2^61 - 1"},
      {"powers_61", k(4), words(60, 32), "degree 3 mod 2^61 - 1"},
      {"folds_61", k(3), in_field_61, "degree 2 mod 2^61 - 1"},
      {"branch_free_61", k(4), words(60, 32), "degree 3 mod 2^61 - 1"},
      {"loop_61", k(2), in_field_61, "degree 1 mod 2^61 - 1"},
      {"lazy_61", k(5), in_field_61, "degree 4 mod 2^61 - 1"},
      {"limbs_61", k(4), in_field_61, "degree 3 mod 2^61 - 1"},
      {"remainder_89", k(3), words(64, 64), "degree 2 mod 2^89 - 1"},
      {"folds_89", k(4), words(64, 64), "degree 3 mod 2^89 - 1"},
      {"limbs_89", k(3), words(32, 64), "degree 2 mod 2^89 - 1"},
      {"other_prime", k(2), {.max_key = largest_prime - 1, .max_value = largest_prime - 1}, "degree 1 mod 2^64 - 59"},
      {"with_setup", k(2), in_field_61, "degree 1 mod 2^61 - 1"},
      {"binary_by_bits", k(4), words(64, 64), "degree 3 over GF(2^64), mod t^64 + 0x1b"},
      {"binary_until_no_bit_is_left", k(3), words(64, 64), "degree 2 over GF(2^64)"},
      {"binary_by_masks", k(3), words(64, 32), "degree 2 over GF(2^64), mod t^64 + 0x1d"},
      {"binary_by_instruction", k(5), words(64, 64), "degree 4 over GF(2^64)"},
      {"tabulation", k(3), words(64, 64, 2048), "simple tabulation with 8 tables"},
      {"tabulation_interleaved", k(3), words(32, 32, 1024), "simple tabulation with 4 tables"},
      {"toy_multiply_shift", claim::universal(2), toy(63, 7, 8), "multiply-shift"},
      {"toy_odd_multiplier_and_addend", claim::universal(), toy(31, 3, 10), "multiply-add-shift"},
      {"toy_multiply_add_shift", k(2), toy(7, 7, 10), "multiply-add-shift"},
      {"toy_folds", k(2), toy(30, 30, 10), "degree 1 mod 31"},
      {"toy_lazy", k(3), toy(6, 6, 9), "degree 2 mod 7"},
      {"toy_signs", k(2), toy(30, 30, 10), "degree 1 mod 31"},
  };
}

}  // namespace kwise::read
