// The CPU's event counters, where the system offers them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kwise {

struct counter_reading {
  std::string_view name;
  double events = 0;
};

using counter_readings = std::vector<counter_reading>;

/// An event as Linux's perf_event_open names it.
struct counted_event {
  std::string_view name;
  std::uint32_t type = 0;
  std::uint64_t config = 0;
};

/// Counts those of `events` that can be counted, for the calling thread, in user space.
class event_counters {
 public:
  explicit event_counters(std::span<const counted_event> events);
  event_counters(const event_counters&) = delete;
  event_counters& operator=(const event_counters&) = delete;
  ~event_counters();

  /// The totals so far. A counter that the kernel had to take off the CPU is left out rather than scaled.
  [[nodiscard]] counter_readings read() const;

  /// A sentence for the report if there is no counter at all; else empty.
  [[nodiscard]] const std::string& why_absent() const { return why_absent_; }

 private:
  struct open_counter {
    std::string_view name;
    int descriptor;
  };

  std::vector<open_counter> counters_;
  std::string why_absent_;
};

/// Cycles, instructions, cache misses and branch misses of the thread that first calls this.
const event_counters& hardware_counters();

counter_readings events_per_operation(const counter_readings& before, const counter_readings& after, double operations);

}  // namespace kwise
