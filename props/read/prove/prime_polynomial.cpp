// Polynomials mod a prime p, in three steps:
//   1. Find a number V, held in up to three nodes, whose polynomial has no floors left mod p.
//   2. Show that the output is V mod p, cut to the range. Lazy code ends in tricks that no one form covers, so this
//      splits the bounds of V until every floor in them is known.
//   3. Show that the coefficients of the key's powers are independent and nearly uniform.
#include <fmt/format.h>

#include <set>

#include "props/read/prove/bit_fields.hpp"
#include "props/read/prove/coefficients.hpp"
#include "props/read/prove/drawn_numbers.hpp"
#include "props/read/prove/match.hpp"

namespace kwise::read {
namespace {

/// Miller-Rabin on random bases, which passes a composite with probability below 2^-80.
bool is_probable_prime(const integer& number, word_stream& words) {
  if (number < 5 || number % 2 == 0) return false;
  const auto twos = static_cast<unsigned>(lsb(number - 1));
  for (int round = 0; round < 41; ++round) {
    const integer base = (integer(words()) << 128 | integer(words()) << 64 | words()) % (number - 3) + 2;
    integer power = powm(base, (number - 1) >> twos, number);
    if (power == 1) continue;
    for (unsigned i = 1; i < twos && power != number - 1; ++i) power = power * power % number;
    if (power != number - 1) return false;
  }
  return true;
}

/// Largest first.
std::vector<uint128> likely_primes(match_problem& problem) {
  std::set<uint128, std::greater<>> numbers{problem.shape.modulus, problem.shape.max_value + 1, mask_of(61),
                                            mask_of(89)};
  for (const node& it : problem.code.nodes) {
    if (it.is_constant() && numbers.size() < 100)
      numbers.insert({it.number, it.number + 1, -it.number & mask_of(it.width)});
  }
  std::vector<uint128> primes;
  for (const uint128 number : numbers) {
    const bool is_likely = number > 256 || number == problem.shape.modulus || number == problem.shape.max_value + 1;
    if (is_likely && bit_width(number) < 128 && is_probable_prime(to_integer(number), problem.words))
      primes.push_back(number);
  }
  return primes;
}

std::string prime_text(uint128 prime) {
  const uint128 below = mask_of(bit_width(prime)) - prime + 1;
  return below < 1 << 16 && prime > 1 << 20 ? fmt::format("2^{} - {}", bit_width(prime), below)
                                            : fmt::format("{}", prime);
}

algebra algebra_of(match_problem& problem, const std::map<node_id, drawn_number>& drawn, const habits* assumed) {
  algebra::premises taken{.max_key = problem.shape.max_key, .assumed = assumed};
  for (const auto& [id, number] : drawn) taken.given[id] = {0, number.count - 1};
  return {problem.code, std::move(taken), problem.work};
}

/// The sum of nodes[i] 2^(i limb_bits).
struct limb_sum {
  std::vector<node_id> nodes;
  unsigned limb_bits = 0;

  [[nodiscard]] integer weight(std::size_t i) const { return power_of_two(static_cast<unsigned>(i) * limb_bits); }

  exact in(algebra& values) const {
    exact sum = algebra::constant(0);
    for (std::size_t i = 0; i < nodes.size(); ++i) sum = values.sum(sum, values.of(nodes[i]), weight(i));
    return sum;
  }
};

/// A value is (residue >> shift) mod range.
struct output_cut {
  unsigned shift = 0;
  integer range;
};

class prime_matcher {
 public:
  prime_matcher(match_problem& problem, const habits* assumed, const std::map<node_id, drawn_number>& drawn,
                algebra& values, uint128 prime)
      : problem_(problem),
        code_(problem.code),
        assumed_(assumed),
        drawn_(drawn),
        values_(values),
        word_prime_(prime),
        prime_(to_integer(prime)) {}

  std::optional<family_match> match() {
    std::optional<family_match> nearest;
    int attempts = 0;
    for (const limb_sum& sum : sums_without_floors()) {
      const integer_polynomial form = sum.in(values_).form.reduced(prime_);
      if (!leftovers_of(code_, values_, form).empty()) continue;
      const field_polynomial residue = in_bit_runs(code_, values_, form, prime_);
      if (!can_reach_prime(residue)) continue;
      const std::optional<output_cut> cut = cut_of(residue);
      if (!cut) continue;
      std::optional<family_match> found = classify(residue, *cut);
      if (!found || !found->obstacle.empty()) return found;
      if (assumed_ == nullptr && reduces_exactly(sum, *cut)) return found;
      found->obstacle = assumed_ != nullptr ? only_as_a_rule : "its last reduction is not shown to be exact";
      found->suspects = suspects_of(sum);
      if (!nearest) nearest = found;
      if (assumed_ != nullptr || ++attempts == 6) break;
    }
    return nearest;
  }

 private:
  /// The latest first. Each node's floors are summed up in one residue, by giving every variable a random value.
  std::vector<limb_sum> sums_without_floors() {
    std::vector<node_id> late;
    for (const node_id id : code_.output_cone()) {
      if (code_[id].is_mixed() && code_[id].width > 1) late.push_back(id);
    }
    std::ranges::reverse(late);
    late.resize(std::min<std::size_t>(late.size(), 60));

    std::vector<integer> at;
    std::vector<integer> without_floors;
    for (std::size_t id = 0; id < values_.variables().size(); ++id) {
      at.push_back(to_integer(uint128{problem_.words()} << 64 | problem_.words()) % prime_);
      without_floors.push_back(is_plain(code_, values_, static_cast<variable_id>(id)) ? at.back() : 0);
    }
    std::vector<limb_sum> sums;
    std::multimap<uint128, node_id> by_floors;
    for (const node_id id : late) {
      const integer_polynomial& form = values_.of(id).form;
      const uint128 floors = to_word(residue_of(form.at(at) - form.at(without_floors), prime_));
      if (floors == 0) sums.push_back({{id}});
      if (floors != 0) by_floors.emplace(floors, id);
    }
    add_limb_sums(by_floors, sums);
    std::erase_if(sums, [&](const limb_sum& sum) { return !decides_output(sum); });
    std::ranges::stable_sort(sums, {}, [&](const limb_sum& sum) {
      return code_.cone({&code_.output, 1}, sum.nodes).size();
    });
    sums.resize(std::min<std::size_t>(sums.size(), 40));
    return sums;
  }

  void add_limb_sums(const std::multimap<uint128, node_id>& by_floors, std::vector<limb_sum>& sums) const {
    const auto plus = [&](uint128 a, uint128 b) { return a + b >= word_prime_ ? a + b - word_prime_ : a + b; };
    const auto complete = [&](uint128 floors, const limb_sum& upper) {
      const auto [first, last] = by_floors.equal_range(word_prime_ - floors);
      for (auto low = first; low != last && sums.size() < 2000; ++low) {
        sums.push_back(upper);
        sums.back().nodes.insert(sums.back().nodes.begin(), low->second);
      }
    };
    // Each node's floors times 2^bits, and times the square of that.
    std::vector<std::pair<uint128, node_id>> once(by_floors.begin(), by_floors.end());
    std::vector<std::pair<uint128, node_id>> twice = once;
    for (unsigned bits = 1; bits <= std::min(64U, bit_width(word_prime_)); ++bits) {
      for (auto& [floors, id] : once) floors = plus(floors, floors);
      for (auto& [floors, id] : twice) floors = plus(plus(floors, floors), plus(floors, floors));
      for (const auto& [middle_floors, middle] : once) {
        complete(middle_floors, {{middle}, bits});
        if (bits < 20 || bits > 32) continue;
        for (const auto& [top_floors, top] : twice) {
          const uint128 floors = plus(middle_floors, top_floors);
          if (by_floors.contains(word_prime_ - floors)) complete(floors, {{middle, top}, bits});
        }
      }
    }
  }

  [[nodiscard]] bool decides_output(const limb_sum& sum) const {
    if (std::set(sum.nodes.begin(), sum.nodes.end()).size() != sum.nodes.size()) return false;
    return std::ranges::none_of(code_.cone({&code_.output, 1}, sum.nodes),
                                [&](node_id id) { return code_[id].kind == op::seed || code_[id].kind == op::key; });
  }

  /// Any small sum of products is a polynomial mod every large prime, and has nothing to do with it.
  [[nodiscard]] bool can_reach_prime(const field_polynomial& residue) const {
    std::vector<integer> largest;
    largest.reserve(residue.runs.size());
    for (const bit_run& run : residue.runs) largest.push_back(to_integer(mask_of(run.bits)));
    return residue.form.at(largest) >= prime_;
  }

  /// A guess from the samples.
  [[nodiscard]] std::optional<output_cut> cut_of(const field_polynomial& residue) const {
    std::vector<std::pair<integer, integer>> seen;
    for (const input& sample : std::span(problem_.samples).first(48))
      seen.emplace_back(residue.at(code_, sample) % prime_, to_integer(evaluate(code_, sample)[code_.output]));
    const integer most = values_.of(code_.output).range.high;
    for (const integer& range :
         {to_integer(problem_.shape.max_value) + 1, most + 1, to_integer(code_[code_.output].ones) + 1}) {
      for (unsigned shift = 0; shift < bit_width(word_prime_); ++shift) {
        const auto fits = [&](const auto& each) { return (each.first >> shift) % range == each.second; };
        if (std::ranges::count_if(seen, fits) >= 42) return output_cut{shift, range};
      }
    }
    return std::nullopt;
  }

  /// Joins the runs that count only as the digits of one number into the lowest of them.
  [[nodiscard]] field_polynomial with_runs_joined(field_polynomial residue) const {
    const auto is_seed_run = [&](variable_id run) { return !residue.runs[run].is_key && !residue.runs[run].given; };
    for (bool joined = true; std::exchange(joined, false);) {
      const std::u16string present = residue.form.variables();
      for (const variable_id low : present) {
        for (const variable_id high : present) {
          if (joined || low == high || !is_seed_run(low) || !is_seed_run(high)) continue;
          const auto lowered = [&](variable_id run) {
            const integer_polynomial same = integer_polynomial::of(run);
            return run != low ? same : same.plus(integer_polynomial::of(high), -power_of_two(residue.runs[low].bits));
          };
          const integer_polynomial form = residue.form.substituted(lowered).reduced(prime_);
          if (form.has(high)) continue;
          residue.form = form;
          residue.runs[low].bits += residue.runs[high].bits;
          joined = true;
        }
      }
    }
    return residue;
  }

  /// Nothing if it is not a polynomial in the whole key.
  [[nodiscard]] std::optional<family_match> classify(const field_polynomial& residue, const output_cut& cut) const {
    if (residue.form.terms().size() > 400 || residue.form.variables().size() > 40) return std::nullopt;
    const field_polynomial joined = with_runs_joined(residue);
    std::u16string keys;
    std::u16string seeds;
    for (const variable_id run : joined.form.variables()) (joined.runs[run].is_key ? keys : seeds) += run;
    if (keys.size() != 1 || joined.runs[keys[0]].bits != bit_width(problem_.shape.max_key)) return std::nullopt;

    const auto distance_of = [&](variable_id run) {
      const bit_run& it = joined.runs[run];
      return (it.given ? drawn_.at(*it.given) : drawn_number{power_of_two(it.bits)}).reduced(prime_).distance;
    };
    std::ranges::stable_sort(seeds, {}, distance_of);
    const finite_field field{[&](const integer& a, const integer& b) { return (a + b) % prime_; },
                             [&](const integer& a, const integer& b) { return a * b % prime_; },
                             [&](const integer& a) -> integer { return prime_ - powm(a, prime_ - 2, prime_); }};
    const std::optional<uniform_coefficients> uniform = find_uniform_coefficients(joined.form, keys[0], seeds, field);
    family_match found{
        .family = (uniform ? uniform->text() : "a polynomial") + " mod " + prime_text(word_prime_),
        .method =
            "the code's exact polynomial over the integers is that mod the prime, and its last reduction is exact",
        .max_value = to_word(cut.range - 1),
        .value_distance = distance_of_reduction(prime_, cut.range << cut.shift),
        .reduced_from = cut.shift == 0 && cut.range <= prime_ ? word_prime_ : 0};
    if (!uniform) {
      found.obstacle = "its coefficients are not shown to be independent and uniform";
    } else if (problem_.shape.max_key >= word_prime_) {
      found.obstacle = "some keys are not below the prime (see --key-bits)";
    } else {
      found.independence = uniform->count;
      for (const variable_id run : uniform->drawn) found.seed_distance += distance_of(run);
      found.reference = [residue, cut, prime = prime_, &code = code_](const input& given) {
        return to_word((residue.at(code, given) % prime >> cut.shift) % cut.range);
      };
    }
    return found;
  }

  bool reduces_exactly(const limb_sum& sum, const output_cut& cut) {
    std::vector<std::map<node_id, bounds>> boxes(1);
    for (const node_id id : sum.nodes) boxes[0][id] = values_.of(id).range;
    for (int tried = 0; !boxes.empty(); ++tried) {
      std::map<node_id, bounds> box = std::move(boxes.back());
      boxes.pop_back();
      algebra within(code_, {.max_key = problem_.shape.max_key, .given = box}, problem_.work);
      const exact residue = within.remainder(sum.in(within), prime_);
      const exact wanted = within.remainder(within.quotient(residue, power_of_two(cut.shift)), cut.range);
      if (within.of(code_.output).form == wanted.form) continue;

      const auto spread = [&](std::size_t i) {
        return (box[sum.nodes[i]].high - box[sum.nodes[i]].low) * sum.weight(i);
      };
      std::size_t widest = 0;
      for (std::size_t i = 1; i < sum.nodes.size(); ++i) widest = spread(i) > spread(widest) ? i : widest;
      if (spread(widest) == 0 || tried > 6000) return false;
      // At the roundest number within, as that is where a floor most often steps.
      bounds& split = box[sum.nodes[widest]];
      const auto low_bits = static_cast<unsigned>(msb(split.low ^ split.high));
      const integer middle = split.high >> low_bits << low_bits;
      boxes.push_back(box);
      boxes.back()[sum.nodes[widest]].low = middle;
      split.high = middle - 1;
      boxes.push_back(box);
    }
    return true;
  }

  /// Where the floors come from that do not cancel; or if all do, the conditions of the last reduction.
  std::vector<node_id> suspects_of(const limb_sum& sum) {
    algebra strict = algebra_of(problem_, drawn_, nullptr);
    std::vector<node_id> suspects = leftovers_of(code_, strict, sum.in(strict).form.reduced(prime_));
    if (!suspects.empty()) return suspects;
    suspects = code_.cone({&code_.output, 1}, sum.nodes);
    std::erase_if(suspects, [&](node_id id) { return code_[id].kind != op::less && code_[id].kind != op::equal; });
    return suspects.empty() ? std::vector{code_.output} : suspects;
  }

  match_problem& problem_;
  const graph& code_;
  const habits* assumed_;
  const std::map<node_id, drawn_number>& drawn_;
  algebra& values_;
  uint128 word_prime_;
  integer prime_;
};

}  // namespace

std::optional<family_match> match_prime_polynomial(match_problem& problem, const habits* assumed) {
  const std::map<node_id, drawn_number> drawn = drawn_numbers_in(problem.code);
  algebra values = algebra_of(problem, drawn, assumed);
  values.of(problem.code.output);
  for (const uint128 prime : likely_primes(problem)) {
    if (std::optional<family_match> found = prime_matcher(problem, assumed, drawn, values, prime).match()) return found;
  }
  return std::nullopt;
}

}  // namespace kwise::read
