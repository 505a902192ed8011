// An event as a reader checks it by hand.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "baselines/subjects/bit_field_subject.hpp"
#include "props/check/event.hpp"
#include "props/check/key_lines.hpp"
#include "props/check/residues.hpp"

namespace kwise::check {
namespace {

/// Long keys are named by their place in the witness.
std::string value_name(const event& happening, std::size_t index) {
  const std::vector<std::string> keys = detail::key_texts(happening.keys);
  const bool spelt_out = std::ranges::all_of(keys, [](const std::string& key) { return key.size() <= 24; });
  std::string value = fmt::format("h({})", spelt_out ? keys[index] : fmt::format("x{}", index + 1));
  if (happening.bits) value += fmt::format("[{}]", happening.bits->text());
  return happening.undone_mixer.empty() ? value : fmt::format("undo_{}({})", happening.undone_mixer, value);
}

std::string wide_text(uint128 number) {
  return detail::high_word(number) == 0 ? key_text(detail::low_word(number)) : fmt::format("{:#x}", number);
}

uint128 term_of_key(const event& happening, std::size_t index) {
  return value_at(happening.terms, index, happening.terms.size() == 2 * happening.keys.size());
}

template <class Term>
std::string joined_terms(const event& happening, std::string_view separator, Term term) {
  std::string text;
  for (std::size_t i = 0; i < happening.keys.size(); ++i) {
    text.append(i == 0 ? "" : separator).append(term(value_name(happening, i), i));
  }
  return text;
}

std::string parity_text(const std::string& number, uint128 mask) {
  if (mask != 0 && (mask & (mask - 1)) == 0) return fmt::format("bit {} of {}", detail::bit_width(mask) - 1, number);
  return fmt::format("parity({} & {:#x})", number, mask);
}

std::string grouped(const std::string& expression) {
  return expression.find(' ') == std::string::npos ? expression : "(" + expression + ")";
}

std::string sum_text(const event& happening) {
  const std::string terms = joined_terms(happening, "", [&](const std::string& value, std::size_t i) {
    const std::uint64_t term = happening.terms[i];
    const bool negative = term > happening.max_sum / 2 + 1 || (term > 1 && term == happening.max_sum);
    const std::uint64_t size = negative ? happening.max_sum - term + 1 : term;
    const char* const sign = i == 0 ? (negative ? "-" : "") : (negative ? " - " : " + ");
    return size == 1 ? sign + value : fmt::format("{}{} {}", sign, key_text(size), value);
  });
  return fmt::format("{} mod {}", grouped(terms), grouped(detail::range_text(uint128{happening.max_sum} + 1)));
}

/// "{0..3, 17, 255}"
std::string set_text(std::span<const std::uint64_t> values) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < values.size(); first = ++last) {
    while (last + 1 < values.size() && values[last + 1] == values[last] + 1) ++last;
    runs.push_back(key_text(values[first]) + (last == first ? "" : ".." + key_text(values[last])));
  }
  return fmt::format("{{{}}}", fmt::join(runs, ", "));
}

std::string reading_text(const reading& test, const std::string& number) {
  std::string read = number;
  if (test.takes_parity) {
    read = parity_text(grouped(number), test.mask << test.shift);
  } else if (test.mask != reading{}.mask) {
    read = test.shift == 0 ? grouped(number) : fmt::format("({} >> {})", grouped(number), test.shift);
    read += fmt::format(" & {:#x}", test.mask);
  }
  if (test.accepted.size() == 1) return read + (test.negated ? " != " : " = ") + key_text(test.accepted[0]);
  return fmt::format("{} is {}in {}", read, test.negated ? "not " : "", set_text(test.accepted));
}

std::string reading_in_words(const reading& test, const std::string& number) {
  const std::string outcome = test.accepted.size() == 1 ? key_text(test.accepted[0])
                                                        : fmt::format("one of {} given numbers", test.accepted.size());
  const char* const is = test.negated ? "is not" : "is";
  if (test.takes_parity) return fmt::format("the xor of certain bits of {} {} {}", number, is, outcome);
  if (test.mask == reading{}.mask) return fmt::format("{} {} {}", number, is, outcome);
  return fmt::format("the field of bits {} to {} of {} {} {}", test.shift,
                     test.shift + detail::bit_width(test.mask) - 1, number, is, outcome);
}

/// With values of 1 and -1, every xor or sum of values is a product of signs. Empty for any other event.
std::string product_of_signs(const event& happening) {
  const event_kind kind = happening.kind;
  const bool is_weighted = kind == event_kind::parity || (kind == event_kind::sum && happening.max_sum == 1);
  if (!is_weighted && kind != event_kind::xor_sum && kind != event_kind::xor_difference &&
      kind != event_kind::difference) {
    return "";
  }
  std::vector<std::string> factors;
  for (std::size_t i = 0; i < happening.keys.size(); ++i) {
    if (!is_weighted || happening.terms[i] % 2 == 1) factors.push_back(value_name(happening, i));
  }
  const bool of_all_ones = happening.occurs(std::vector<std::uint64_t>(happening.keys.size()), 1);
  return fmt::format("{} = {}", fmt::join(factors, " * "), of_all_ones ? 1 : -1);
}

}  // namespace

std::string detail::range_text(uint128 range) {
  if (range == 0) return "2^128";
  const unsigned bits = bit_width(range);
  if (range >= 256 && (range & (range - 1)) == 0) return fmt::format("2^{}", bits - 1);
  if (bits > 20 && low_mask<uint128>(bits) - range < 1000)
    return fmt::format("2^{} - {}", bits, low_mask<uint128>(bits) - range + 1);
  return fmt::format("{}", range);
}

std::string formula(const event& happening, const subject_spec& spec) {
  if (std::string product = spec.signs ? product_of_signs(happening) : ""; !product.empty()) return product;
  const std::vector<std::uint64_t>& terms = happening.terms;
  const auto alone = [](const std::string& value, std::size_t /*index*/) { return value; };
  switch (happening.kind) {
    case event_kind::collision: return joined_terms(happening, " = ", alone);
    case event_kind::xor_difference:
      return joined_terms(happening, " xor ", alone) + " = " + wide_text(value_at(terms, 0, true));
    case event_kind::difference:
      return fmt::format(
          "({}) mod {} = {}", joined_terms(happening, " - ", alone),
          grouped(detail::range_text((happening.bits ? with_bits(spec, *happening.bits) : spec).range())),
          wide_text(value_at(terms, 0, true)));
    case event_kind::least:
      return fmt::format("{} is {}the least of the {} values", value_name(happening, 0),
                         happening.test.negated ? "not " : "", happening.keys.size());
    case event_kind::values:
      return joined_terms(happening, " and ", [&](const std::string& value, std::size_t i) {
        return value + " = " + (!spec.signs ? wide_text(term_of_key(happening, i)) : terms[i] == 0 ? "1" : "-1");
      });
    case event_kind::parity:
      return joined_terms(happening, " xor ",
                          [&](const std::string& value, std::size_t i) {
                            return parity_text(value, term_of_key(happening, i));
                          }) +
             " = " + key_text(happening.test.accepted[0]);
    case event_kind::sum: return reading_text(happening.test, sum_text(happening));
    case event_kind::xor_sum: return reading_text(happening.test, joined_terms(happening, " xor ", alone));
    case event_kind::repeat: break;
  }
  const auto masked = [&](const std::string& value, std::size_t i) {
    return fmt::format("{} & {:#x}", value, terms[i]);
  };
  return fmt::format("({}) is the same as under an earlier draw", joined_terms(happening, ", ", masked));
}

std::string in_words(const event& happening, const subject_spec& spec) {
  const std::size_t count = happening.keys.size();
  if (happening.bits) {
    event of_whole = happening;
    of_whole.bits.reset();
    return fmt::format("taking only bits {} to {} of each value, {}", happening.bits->first, happening.bits->end - 1,
                       in_words(of_whole));
  }
  if (spec.signs && !product_of_signs(happening).empty())
    return count == 1 ? "the key has one given sign" : "the product of the keys' signs is one given sign";
  std::string values = count == 1 ? "the key's value" : fmt::format("the {} keys' values", count);
  if (!happening.undone_mixer.empty()) values += fmt::format(" (with the mixer {} undone)", happening.undone_mixer);
  switch (happening.kind) {
    case event_kind::collision: return "the two keys collide";
    case event_kind::xor_difference: return "the xor of the two values is one given number";
    case event_kind::difference: return "the difference of the two values is one given number";
    case event_kind::least:
      return fmt::format("the first key {} the least value of the {}, where a tie is shared equally",
                         happening.test.negated ? "does not have" : "has", count);
    case event_kind::values:
      return count == 1 ? "the key takes one given value" : fmt::format("the {} keys take given values", count);
    case event_kind::parity: return fmt::format("certain bits of {} xor to {}", values, happening.test.accepted[0]);
    case event_kind::sum: return reading_in_words(happening.test, count == 1 ? values : "a weighted sum of " + values);
    case event_kind::xor_sum: return reading_in_words(happening.test, count == 1 ? values : "the xor of " + values);
    case event_kind::repeat: break;
  }
  return fmt::format("a draw agrees with an earlier one on the low bits of {}", values);
}

}  // namespace kwise::check
