// How far a check has got, in its nominal work. Any thread may ask; no verdict depends on it.
#pragma once

#include <algorithm>
#include <mutex>
#include <string>

namespace kwise::check {

class progress {
 public:
  struct state {
    double share_done = 0;
    std::string stage;
  };

  [[nodiscard]] state now() const {
    const std::scoped_lock lock(mutex_);
    const double of_check = total_ > 0 ? (before_stage_ + std::min(spent_, stage_cost_)) / total_ : 0;
    return {part_start_ + (part_end_ - part_start_) * std::min(of_check, 1.0), stage_};
  }

  /// The checks from now on make up this part of the whole.
  void enter_part(double start, double end) {
    const std::scoped_lock lock(mutex_);
    part_start_ = start;
    part_end_ = end;
    total_ = 0;
  }

  /// Costs are in nominal nanoseconds.
  void plan(double total_cost) {
    const std::scoped_lock lock(mutex_);
    total_ = total_cost;
    before_stage_ = stage_cost_ = spent_ = 0;
  }

  void begin(std::string stage, double cost) {
    const std::scoped_lock lock(mutex_);
    stage_ = std::move(stage);
    before_stage_ += stage_cost_;
    stage_cost_ = cost;
    spent_ = 0;
  }

  void spend(double cost) {
    const std::scoped_lock lock(mutex_);
    spent_ += cost;
  }

 private:
  mutable std::mutex mutex_;
  std::string stage_ = "starting";
  double part_start_ = 0;
  double part_end_ = 1;
  double total_ = 0;
  double before_stage_ = 0;
  double stage_cost_ = 0;
  double spent_ = 0;
};

}  // namespace kwise::check
