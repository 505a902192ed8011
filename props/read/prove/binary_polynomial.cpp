// Polynomials over GF(2^64). The modulus and the formula are guessed from a few values. The graph then bounds the
// degree d of the code as a function of bits, and two such functions that differ do so on at least 2^-d of all inputs.
#include <fmt/format.h>

#include <set>

#include "props/read/prove/coefficients.hpp"
#include "props/read/prove/match.hpp"

namespace kwise::read {
namespace {

constexpr unsigned highest_power = 9;
constexpr unsigned most_factors = 3;  // of the seed's words, in one term
constexpr unsigned no_bound = 1000;

/// Mod t^64 + low_terms.
struct binary_modulus {
  std::uint64_t low_terms;

  [[nodiscard]] std::uint64_t times(std::uint64_t a, std::uint64_t b) const {
    uint128 product = carryless_product(a, b);
    while (high_word(product) != 0) product = low_word(product) ^ carryless_product(high_word(product), low_terms);
    return low_word(product);
  }

  [[nodiscard]] std::uint64_t inverse(std::uint64_t a) const {
    std::uint64_t power = 1;
    for (int i = 1; i < 64; ++i) power = times(power, a = times(a, a));
    return power;
  }

  /// If t^(2^64) = t, its factors are distinct and their degrees divide 64. Were there two, they would divide 32.
  [[nodiscard]] bool is_irreducible() const {
    const auto squared_32_times = [&](std::uint64_t a) {
      for (int i = 0; i < 32; ++i) a = times(a, a);
      return a;
    };
    return squared_32_times(2) != 2 && squared_32_times(squared_32_times(2)) == 2;
  }
};

/// factor x^power times some words of the seed.
struct binary_term {
  std::vector<std::size_t> words;
  unsigned power;
  std::uint64_t factor;
};

std::uint64_t value_of(std::span<const binary_term> terms, binary_modulus field, const input& given) {
  std::array<std::uint64_t, highest_power + 1> coefficients{};
  for (const binary_term& term : terms) {
    std::uint64_t product = term.factor;
    for (const std::size_t word : term.words) product = field.times(given.seed[word], product);
    coefficients[term.power] ^= product;
  }
  std::uint64_t value = 0;
  for (std::size_t i = coefficients.size(); i-- > 0;) value = field.times(given.integer(), value) ^ coefficients[i];
  return value;
}

/// Whether the node `id` is 0 whenever `zero` is.
bool vanishes_with(const graph& code, node_id id, node_id zero, int depth = 6) {
  const node& it = code[id];
  if (id == zero || it.is(0)) return true;
  if (it.kind == op::shift_right && code[zero].kind == op::shift_right && it.a == code[zero].a)
    return it.number >= code[zero].number;
  const auto vanishes = [&](node_id operand) { return depth > 0 && vanishes_with(code, operand, zero, depth - 1); };
  if (it.kind == op::shift_right || it.kind == op::resize) return vanishes(it.a);
  if (it.kind == op::bit_and) return vanishes(it.a) || vanishes(it.b);
  return it.kind == op::select && vanishes(it.a) && vanishes(it.c);
}

/// A loop that stops once no bit of a factor is left only skips steps that change nothing. If the select `exit` is such
/// a stop, it always equals its last arm. `idle` marks the earlier ones that are.
bool is_idle_exit(const graph& code, const node& exit, const std::vector<bool>& idle) {
  const node& test = code[exit.a];
  if (test.kind != op::equal || !code[test.b].is(0)) return false;
  for (node_id id = exit.c; id != exit.b;) {
    const node& it = code[id];
    if (it.kind == op::select && (idle[id] || vanishes_with(code, it.a, test.a))) {
      id = it.c;
    } else if (it.kind == op::bit_xor && vanishes_with(code, it.b, test.a)) {
      id = it.a;
    } else {
      return false;
    }
  }
  return true;
}

unsigned degree_over_gf2(const graph& code, std::span<const node_id> cone) {
  std::vector<unsigned> degrees(code.size());
  std::vector<bool> idle(code.size());
  for (const node_id id : cone) {
    const node& it = code[id];
    const unsigned a = degrees[it.a];
    const unsigned b = degrees[it.b];
    const bool is_disjoint = (code[it.a].ones & code[it.b].ones) == 0;
    unsigned degree = no_bound;
    if (it.arity() == 0) degree = it.is_constant() ? 0 : 1;
    if (it.kind == op::shift_left || it.kind == op::shift_right || it.kind == op::resize) degree = a;
    if (it.kind == op::bit_and || it.kind == op::bit_or || it.kind == op::carryless) degree = a + b;
    if (it.kind == op::bit_xor || (is_disjoint && (it.kind == op::bit_or || it.kind == op::add)))
      degree = std::max(a, b);
    if (it.kind == op::select) {
      // It is either arm plus the condition, or its complement, times the xor of the arms.
      unsigned apart = std::max(b, degrees[it.c]);
      for (const auto& [sum, part] : {std::pair(code[it.b], it.c), std::pair(code[it.c], it.b)}) {
        if (sum.kind == op::bit_xor && (sum.a == part || sum.b == part)) apart = degrees[sum.a == part ? sum.b : sum.a];
      }
      idle[id] = is_idle_exit(code, it, idle);
      degree = idle[id] ? degrees[it.c] : std::max(std::min(b, degrees[it.c]), a + apart);
    }
    degrees[id] = std::min(degree, no_bound);
  }
  return degrees[cone.back()];
}

class binary_fit {
 public:
  binary_fit(match_problem& problem, node_id root)
      : problem_(problem), cone_(problem.code.cone({&root, 1})), values_(problem.code.size()) {
    for (const node_id id : cone_) {
      if (problem.code[id].kind == op::seed) words_.push_back(low_word(problem.code[id].number));
    }
  }

  [[nodiscard]] const std::vector<node_id>& cone() const { return cone_; }
  [[nodiscard]] const std::vector<std::size_t>& words() const { return words_; }

  std::uint64_t at(const input& given) {
    evaluate(problem_.code, cone_, given, values_);
    return low_word(values_[cone_.back()]);
  }

  /// The word that multiplies x alone gives t^63 t.
  std::set<std::uint64_t> likely_moduli() {
    std::set<std::uint64_t> found;
    for (const std::size_t word : words_) {
      const std::vector one{word};
      const std::uint64_t top = std::uint64_t{1} << 63;
      found.insert(at(one, top, 2) ^ at(one, top, 0) ^ at(one, 0, 2) ^ at(one, 0, 0));
    }
    return found;
  }

  /// Right if each word of the seed occurs to the first power only.
  std::vector<binary_term> terms(binary_modulus field) {
    std::set<std::uint64_t> distinct;
    while (distinct.size() <= highest_power) distinct.insert(problem_.random_input().integer());
    const std::vector keys(distinct.begin(), distinct.end());

    std::vector<binary_term> found;
    std::vector<std::vector<std::size_t>> subsets{{}};
    for (std::size_t next = 0; next < subsets.size() && found.size() < 100; ++next) {
      const std::vector<std::size_t> subset = subsets[next];
      // What the smaller subsets leave unexplained.
      std::vector<std::uint64_t> rest;
      rest.reserve(keys.size());
      for (const std::uint64_t key : keys)
        rest.push_back(at(subset, 1, key) ^ value_of(found, field, input_of(subset, 1, key)));
      for (unsigned power = 0; const std::uint64_t factor : interpolated(field, keys, rest)) {
        if (factor != 0) found.push_back({subset, power, factor});
        ++power;
      }
      for (const std::size_t word : words_) {
        if (subset.size() == most_factors || (!subset.empty() && word <= subset.back())) continue;
        subsets.push_back(subset);
        subsets.back().push_back(word);
      }
    }
    return found;
  }

 private:
  [[nodiscard]] input input_of(std::span<const std::size_t> set_words, std::uint64_t value, std::uint64_t key) const {
    input given{std::vector<std::uint64_t>(problem_.samples[0].seed.size())};
    for (const std::size_t word : set_words) given.seed[word] = value;
    given.set_integer(key);
    return given;
  }

  std::uint64_t at(std::span<const std::size_t> set_words, std::uint64_t value, std::uint64_t key) {
    return at(input_of(set_words, value, key));
  }

  /// By Newton's divided differences.
  static std::vector<std::uint64_t> interpolated(binary_modulus field, std::span<const std::uint64_t> x,
                                                 std::vector<std::uint64_t> y) {
    for (std::size_t step = 1; step < y.size(); ++step) {
      for (std::size_t i = y.size() - 1; i >= step; --i) {
        y[i] ^= y[i - 1];
        if (y[i] != 0) y[i] = field.times(y[i], field.inverse(x[i] ^ x[i - step]));
      }
    }
    for (std::size_t step = y.size() - 1; step-- > 0;) {
      for (std::size_t i = step; i + 1 < y.size(); ++i) y[i] ^= field.times(y[i + 1], x[step]);
    }
    return y;
  }

  match_problem& problem_;
  std::vector<node_id> cone_;
  node_values values_;
  std::vector<std::size_t> words_;
};

std::optional<uniform_coefficients> uniformity_of(std::span<const binary_term> terms, binary_modulus field,
                                                  std::span<const std::size_t> words) {
  constexpr variable_id key = 0;
  const auto variable_of = [&](std::size_t word) {
    return static_cast<variable_id>(1 + std::ranges::find(words, word) - words.begin());
  };
  integer_polynomial form;
  for (const binary_term& term : terms) {
    monomial product(term.power, key);
    for (const std::size_t word : term.words) product = product_of(product, {variable_of(word)});
    form.add(product, term.factor);
  }
  std::u16string usable;
  for (const std::size_t word : words) usable += variable_of(word);
  const auto bits = [](const integer& element) { return low_word(to_word(element)); };
  return find_uniform_coefficients(form, key, usable,
                                   {[](const integer& a, const integer& b) { return a ^ b; },
                                    [&](const integer& a, const integer& b) { return field.times(bits(a), bits(b)); },
                                    [&](const integer& a) { return field.inverse(bits(a)); }});
}

/// Fills in the method, or the obstacle.
void compare_widely(match_problem& problem, binary_fit& fit, std::span<const binary_term> terms, binary_modulus field,
                    family_match& found) {
  unsigned degree = degree_over_gf2(problem.code, fit.cone());
  for (const binary_term& term : terms)
    degree = std::max(degree, static_cast<unsigned>(term.words.size()) + count_ones(term.power));
  // (1 - 2^-d)^(45 2^d) < e^-45 < 2^-64
  const std::uint64_t points = std::uint64_t{45} << std::min(degree, 30U);
  if (points * (fit.cone().size() + 2000) > 600'000'000) {
    found.obstacle = "no bound on its degree over GF(2) was found that is low enough";
    return;
  }
  // The bound is for uniform bits, which may make a key above the largest that is declared.
  const std::uint64_t key_mask = low_word(mask_of(bit_width(problem.shape.max_key)));
  for (std::uint64_t point = 0; point < points && found.obstacle.empty(); ++point) {
    input given = problem.samples[0];
    for (const std::size_t word : fit.words()) given.seed[word] = problem.words();
    given.set_integer(problem.words() & key_mask);
    if (fit.at(given) != value_of(terms, field, given)) found.obstacle = "it differs from that on some inputs";
  }
  found.method = fmt::format(
      "the modulus is irreducible; code and formula have degree at most {} over GF(2), and agree at {} "
      "random points, which errs with probability below 2^-64",
      degree, points);
}

}  // namespace

std::optional<family_match> match_binary_polynomial(match_problem& problem, const habits* assumed) {
  const graph& code = problem.code;
  const uint128 ones = code[code.output].ones;
  const unsigned bits = bit_width(ones);
  // It finds the formula from values alone, so habits would add nothing.
  if (assumed != nullptr || ones != mask_of(bits) || bits > 64 || problem.shape.max_key < 255) return std::nullopt;
  node_id root = code.output;
  unsigned shift = 0;
  for (std::optional<unsigned> more; (more = shift_of_cut(code, code[root])) && shift + *more + bits <= 64;
       shift += *more)
    root = code[root].a;

  binary_fit fit(problem, root);
  if (fit.words().size() > 12) return std::nullopt;
  for (const std::uint64_t low_terms : fit.likely_moduli()) {
    const binary_modulus field{low_terms};
    if (!field.is_irreducible()) continue;
    const std::vector<binary_term> terms = fit.terms(field);
    const auto agrees = [&](const input& given) { return fit.at(given) == value_of(terms, field, given); };
    if (std::ranges::count_if(std::span(problem.samples).first(16), agrees) < 8) continue;

    const std::optional<uniform_coefficients> uniform = uniformity_of(terms, field, fit.words());
    family_match found{.family = fmt::format("{} over GF(2^64), mod t^64 + {:#x}",
                                             uniform ? uniform->text() : "a polynomial", low_terms),
                       .max_value = ones};
    if (!uniform) {
      found.obstacle = "its coefficients are not shown to be independent and uniform";
      return found;
    }
    found.independence = uniform->count;
    found.reference = [=](const input& given) { return value_of(terms, field, given) >> shift & ones; };
    compare_widely(problem, fit, terms, field, found);
    return found;
  }
  return std::nullopt;
}

}  // namespace kwise::read
