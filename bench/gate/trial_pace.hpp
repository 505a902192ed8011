// For how long one benchmark is measured, and what a pair of its trials costs.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace kwise {

class trial_pace {
 public:
  /// The library runs a benchmark for longer and longer, and overshoots.
  static constexpr double usual_overhead = 2.2;

  enum class choice : std::uint8_t { ours, users };

  trial_pace(const std::string& name, double min_seconds, choice whose)
      : min_seconds_(min_seconds), stage_(whose == choice::ours ? stage::untried : stage::fixed) {
    const auto declared = [&](const std::string& part, double otherwise) {
      const std::size_t at = name.rfind(part);
      return at == std::string::npos ? otherwise : std::strtod(name.c_str() + at + part.size(), nullptr);
    };
    pair_seconds_ = 2 * usual_overhead * declared("/min_time:", min_seconds) * declared("/repeats:", 1);
  }

  [[nodiscard]] double min_seconds() const { return min_seconds_; }

  /// Without the start of the two processes. It is a guess until a pair has run.
  [[nodiscard]] double pair_seconds() const { return pair_seconds_; }

  /// Time that a benchmark does not measure may grow with the iterations, as under PauseTiming, or be a set-up that
  /// does not. Only a shorter trial can tell, and it is kept only in the first case.
  void record(double pair_seconds, bool ran_alone) {
    constexpr double shortening = 8;
    if (stage_ == stage::shortened) {
      stage_ = stage::fixed;
      if (pair_seconds > 0.6 * pair_seconds_) min_seconds_ *= shortening;
    } else if (stage_ == stage::untried && ran_alone && pair_seconds > 2 * 5 * usual_overhead * min_seconds_) {
      stage_ = stage::shortened;
      min_seconds_ /= shortening;
    }
    pair_seconds_ = pair_seconds;
  }

 private:
  enum class stage : std::uint8_t { untried, shortened, fixed };

  double min_seconds_;
  double pair_seconds_;
  stage stage_;
};

}  // namespace kwise
