// Gives each node a polynomial that equals it as a whole number, and bounds.
//
// A shift, a mask or a possible wrap brings in a variable that stands for floor(P / d). Such variables are kept in one
// form, so that the two halves of a number share theirs, and it cancels when they are put together again.
#pragma once

#include <deque>
#include <optional>

#include "props/read/prove/habits.hpp"
#include "props/read/prove/integer_polynomial.hpp"

namespace kwise::read {

/// The prover's work has passed its limit.
struct out_of_work : std::exception {};

struct bounds {
  integer low;
  integer high;

  [[nodiscard]] bool is_point() const { return low == high; }
};

struct exact {
  integer_polynomial form;
  bounds range;
};

struct variable {
  bounds range;
  node_id node = 0;  ///< whose value it is, or for a floor the first that needed it
  integer_polynomial numerator;
  integer divisor = 0;  ///< 0 unless it is floor(numerator / divisor)
};

class algebra {
 public:
  struct premises {
    std::uint64_t max_key = 0;
    /// Nodes to take as unknowns within bounds, without a look at how they are computed.
    std::map<node_id, bounds> given;
    /// If not null, these are taken to hold always, and nothing that follows is a proof.
    const habits* assumed = nullptr;
  };

  /// Every step is paid for from `work`, and throws `out_of_work` once that has run out.
  algebra(const graph& code, premises taken, std::int64_t& work);

  const exact& of(node_id id);
  [[nodiscard]] const std::vector<variable>& variables() const { return variables_; }
  [[nodiscard]] bool is_given(node_id id) const { return taken_.given.contains(id); }

  static exact constant(const integer& number) { return {integer_polynomial(number), {number, number}}; }
  /// a + factor b
  exact sum(const exact& a, const exact& b, const integer& factor = 1);
  exact quotient(const exact& a, const integer& divisor);
  exact remainder(const exact& a, const integer& divisor);
  bounds bounds_by_terms(const integer_polynomial& form);

 private:
  /// What a condition says: that `number` is 0, or else that it is negative. No node up to `since` depends on it.
  struct test {
    exact number;
    bool is_equality = false;
    node_id since = 0;
  };
  struct meaning {
    exact value;
    std::optional<test> says;
  };
  /// The first holds on every input. Each later one also assumes the outcome of a test.
  struct scope {
    node_id since = 0;
    std::map<node_id, meaning> nodes;
    std::map<integer_polynomial, bounds> facts;  // about polynomials without a constant term
  };

  void pay(std::size_t steps);
  const meaning& look_up(node_id id);
  void settle(node_id id);
  meaning derive(node_id id);
  meaning compare(node_id id);
  std::optional<meaning> sign_of_sum(node_id id);
  exact product(node_id id);
  exact wrapped(node_id id, const exact& whole);
  exact bitwise(node_id id);
  std::optional<exact> masked(const exact& a, uint128 mask);
  exact choose(node_id id);
  exact arm_under(const test& condition, const bounds& outcome, node_id arm);
  exact unknown(node_id id, bounds range);

  void learn(const exact& known);
  exact tightened(exact value);
  std::optional<integer> known_floor(const integer_polynomial& form, const integer& divisor);
  integer_polynomial floor_form(integer_polynomial form, integer divisor);
  bool drop_low_part(integer_polynomial& form, integer& divisor);
  variable_id add_variable(variable added);

  const graph* code_;
  premises taken_;
  std::int64_t* work_;
  node_id deriving_ = 0;
  std::deque<scope> scopes_{1};
  std::vector<variable> variables_;
  std::map<node_id, variable_id> unknowns_;
  std::map<integer, std::map<integer_polynomial, variable_id>> floors_;
};

}  // namespace kwise::read
