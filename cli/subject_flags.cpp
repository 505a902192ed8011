#include "cli/subject_flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "baselines/subjects/family_subject.hpp"
#include "baselines/subjects/open_subject.hpp"
#include "support/input_error.hpp"
#include "support/numbers.hpp"

namespace kwise::cli {
namespace {

uint128 largest_of_width(const std::string& text, std::string_view flag_name, unsigned widest) {
  const std::uint64_t bits = parse_count(text, flag_name);
  if (bits < 1 || bits > widest)
    throw input_error(fmt::format("{} must be from 1 to {}, not {}", flag_name, widest, text));
  return kwise::detail::low_mask<uint128>(static_cast<unsigned>(bits));
}

uint128 wide_flag_value(const std::string& text, std::string_view flag_name, uint128 least, uint128 most) {
  const std::optional<uint128> number = parse_wide_number(text);
  if (number && least <= *number && *number <= most) return *number;
  throw input_error(fmt::format("{} must be a number from {} to {}, such as 1000, 0xfff1 or 2^61-1, not '{}'",
                                flag_name, least, most, text));
}

length_range key_lengths_in(const std::string& text) {
  const std::size_t colon = text.find(':');
  const std::uint64_t min = parse_count(text.substr(0, colon), "--key-bytes");
  return {min, colon == std::string::npos ? min : parse_count(text.substr(colon + 1), "--key-bytes")};
}

bool is_existing_file(const std::string& name) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(name, ignored);
}

std::string shell_word(std::string_view word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("./:^_+-").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

/// A catalog name means the catalog's family, whatever files lie around.
bool means_hash_file(const std::string& name) {
  return find_family(name) == nullptr && (name.find_first_of("./") != std::string::npos || is_existing_file(name));
}

}  // namespace

flag subject_flags::home_flag() {
  return {"--home", "top|low", "Which bits of a key's value pick its slot (default top, or an everyday hash's own)",
          &home_};
}

std::optional<home_end> subject_flags::home() const {
  if (!home_) return std::nullopt;
  if (*home_ != "top" && *home_ != "low") throw input_error(fmt::format("--home must be top or low, not '{}'", *home_));
  return *home_ == "low" ? home_end::low : home_end::top;
}

std::vector<flag> subject_flags::flags() {
  return {
      {"--exec", "", "FAMILY is a program that speaks the line protocol, such as 'python3 hash.py'", &exec_},
      {"--key-bits", "B", "Integer keys are below 2^B (default 64)", &key_bits_},
      {"--max-key", "N", "Integer keys are at most N, such as 2^61-2", &max_key_},
      {"--key-bytes", "N|MIN:MAX", "The lengths of string keys (default 0:65536)", &key_bytes_},
      {"--out-bits", "B", "Values are below 2^B (default 64); a catalog family keeps its top B bits", &out_bits_},
      {"--range", "M", "Values are below M", &range_},
      {"--signs", "", "Values are 1 and -1, as in a sketch", &signs_},
      {"--bits", "A:B", "Use only the bits A to B - 1 of each value, where 0 is the lowest", &bits_},
      {"--modulus", "P", "Values are uniform mod P before they are reduced, so only almost uniform", &modulus_},
      {"--seed-words", "N", "The seed is N uniform 64-bit words (default 16)", &seed_words_},
      {"--seed-bits", "B", "The whole seed is B uniform bits, from the low end of seed[0]", &seed_bits_},
      {"--seed-count", "N", "The whole seed is seed[0], uniform below N", &seed_count_},
      {"--timeout", "SECONDS", "One call that takes longer is a hang (default 5)", &timeout_},
  };
}

bool subject_flags::any_given() const {
  return exec_ || key_bits_ || max_key_ || key_bytes_ || out_bits_ || range_ || modulus_ || seed_words_ || seed_bits_ ||
         seed_count_ || timeout_ || bits_ || signs_ || home_;
}

std::string subject_flags::as_typed(const std::string& name) {
  std::string words = shell_word(name);
  for (const flag& each : flags()) {
    if (!each.was_given() || each.name == "--bits") continue;
    words += ' ' + each.name;
    if (auto* const* const value = std::get_if<std::optional<std::string>*>(&each.target))
      words += ' ' + shell_word(***value);
  }
  return words;
}

subject_options subject_flags::options(const subject_options& defaults) const {
  using kwise::detail::low_word;
  constexpr uint128 word_range = uint128{1} << 64;
  if (key_bits_ && max_key_) throw input_error("give --key-bits or --max-key, not both");
  if (out_bits_ && range_) throw input_error("give --out-bits or --range, not both");
  subject_options chosen = defaults;
  if (key_bits_) chosen.max_key = low_word(largest_of_width(*key_bits_, "--key-bits", 64));
  if (max_key_) chosen.max_key = low_word(wide_flag_value(*max_key_, "--max-key", 1, word_range - 1));
  if (key_bytes_) chosen.key_bytes = key_lengths_in(*key_bytes_);
  if (out_bits_) chosen.max_value = largest_of_width(*out_bits_, "--out-bits", 128);
  if (range_)
    chosen.max_value = *range_ == "2^128" ? ~uint128{0} : wide_flag_value(*range_, "--range", 2, ~uint128{0}) - 1;
  if (bits_) chosen.bits = parse_bit_field(*bits_);
  if (signs_) chosen.signs = true;
  if (modulus_) chosen.modulus = wide_flag_value(*modulus_, "--modulus", 2, ~uint128{0});
  if (seed_words_ || seed_bits_ || seed_count_) chosen.seed_words = chosen.seed_bits = chosen.seed_count = std::nullopt;
  if (seed_words_) chosen.seed_words = parse_count(*seed_words_, "--seed-words");
  if (seed_bits_) chosen.seed_bits = parse_count(*seed_bits_, "--seed-bits");
  if (seed_count_) chosen.seed_count = parse_count(*seed_count_, "--seed-count");
  if (timeout_) {
    const double seconds = parse_real(*timeout_, "--timeout");
    if (seconds < 0.1 || seconds > 86400) throw input_error("--timeout must be from 0.1 to 86400 seconds");
    chosen.timeout = std::chrono::milliseconds(static_cast<long>(seconds * 1000));
  }
  return chosen;
}

const family_entry* subject_flags::catalog_family(const std::string& name,
                                                  const std::vector<std::string>& other_names) const {
  if (exec_) return nullptr;
  if (const family_entry* const family = find_family(name)) return family;
  if (means_hash_file(name)) return nullptr;
  std::vector<std::string> known = all_family_names();
  known.insert(known.end(), other_names.begin(), other_names.end());
  throw unknown_name("family", name, known);
}

std::shared_ptr<const subject> subject_flags::open(const std::string& name, const subject_options& defaults) const {
  if (const family_entry* const family = catalog_family(name, {})) {
    return family_subject(*family, options({.max_key = defaults.max_key,
                                            .key_bytes = defaults.key_bytes,
                                            .max_value = defaults.max_value,
                                            .bits = defaults.bits}));
  }
  return exec_ ? program_subject(name, options(defaults)) : file_subject(name, options(defaults));
}

family_entry subject_flags::resolve(const std::string& name, const std::vector<std::string>& other_names) const {
  const family_entry* const family = catalog_family(name, other_names);
  return with_home(family != nullptr ? narrowed_family(*family, options()) : as_family(open(name)), home());
}

family_choice subject_flags::choose(const std::vector<std::string>& values) const {
  const subject_options described = options();
  std::vector<std::string> names;
  for (const std::string& value : values) {
    // A command or a file's name may hold a comma.
    for (const std::string& name : exec_ || is_existing_file(value) ? std::vector{value} : split_at_commas({value})) {
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
  }
  if (names.empty() && any_given())
    throw input_error("the flags that describe a hash need one; name it with --family, or leave them out");

  const bool has_own_code = exec_ || std::ranges::any_of(names, means_hash_file);
  family_choice choice;
  const auto add = [&](user_family family) {
    if (std::ranges::count(choice.own, family.name(), &user_family::name) == 0)
      choice.own.push_back(std::make_shared<const user_family>(std::move(family)));
  };
  const auto is_narrowed = [&](const family_entry& family) {
    const family_spec spec = narrowed_family(family, described).spec;
    return spec.max_key != family.spec.max_key || spec.max_value != family.spec.max_value;
  };
  for (const std::string& name : names) {
    const family_entry* const listed = find_family(name);
    if (exec_) {
      add(user_program(name, described, home()));
    } else if (means_hash_file(name)) {
      add(user_file(name, described, home()));
    } else if (listed != nullptr && !has_own_code && is_narrowed(*listed)) {
      add(user_narrowing(*listed, described, home()));
    } else if (listed != nullptr && home() && home() != listed->home.end) {
      add(user_narrowing(*listed, {}, home()));
    } else {
      choice.listed.push_back(name);
    }
  }
  return choice;
}

}  // namespace kwise::cli
