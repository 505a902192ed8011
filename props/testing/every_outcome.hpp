// Runs shipped drawing code once for each of its equally likely outcomes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace kwise {

/// A word source whose bounded draws count through all their combinations, like the wheels of an odometer.
class outcome_odometer {
 public:
  std::uint64_t operator()() { throw std::logic_error("a whole word has too many outcomes to enumerate"); }

  std::uint64_t below(std::uint64_t bound) {
    if (is_first_outcome_) wheels_.push_back({0, bound});
    require_same_draws(next_wheel_ < wheels_.size() && wheels_[next_wheel_].bound == bound);
    return wheels_[next_wheel_++].value;
  }

  /// False once every outcome has been given.
  bool advance() {
    require_same_draws(next_wheel_ == wheels_.size());
    is_first_outcome_ = false;
    next_wheel_ = 0;
    for (wheel& turned : wheels_) {
      if (++turned.value < turned.bound) return true;
      turned.value = 0;
    }
    return false;
  }

 private:
  struct wheel {
    std::uint64_t value;
    std::uint64_t bound;
  };

  static void require_same_draws(bool same) {
    if (!same) throw std::logic_error("the draws depend on earlier ones, so the outcomes are not equally likely");
  }

  std::vector<wheel> wheels_;
  std::size_t next_wheel_ = 0;
  bool is_first_outcome_ = true;
};

/// Calls `experiment(source)` once for each outcome of the draws that it makes from `source`.
template <class Experiment>
void for_every_outcome(Experiment experiment) {
  outcome_odometer source;
  do {
    experiment(source);
  } while (source.advance());
}

}  // namespace kwise
