#include "bench/machine/counters.hpp"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace kwise {

event_counters::event_counters(std::span<const counted_event> events) {
  bool refused = false;
  for (const counted_event& event : events) {
    perf_event_attr attributes{};
    attributes.size = sizeof attributes;
    attributes.type = event.type;
    attributes.config = event.config;
    attributes.pinned = 1;  // never shared in turns with other counters: it counts all the time, or reads as ended
    attributes.exclude_kernel = 1;
    attributes.exclude_hv = 1;
    const long descriptor = syscall(SYS_perf_event_open, &attributes, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
    if (descriptor >= 0) counters_.push_back({event.name, static_cast<int>(descriptor)});
    refused = refused || (descriptor < 0 && (errno == EACCES || errno == EPERM));
  }
  if (counters_.empty()) {
    why_absent_ = refused
                      ? "No hardware counters were read: the system does not allow it (see kernel.perf_event_paranoid)."
                      : "No hardware counters were read: this machine offers none.";
  }
}

event_counters::~event_counters() {
  for (const open_counter& counter : counters_) close(counter.descriptor);
}

counter_readings event_counters::read() const {
  counter_readings readings;
  for (const open_counter& counter : counters_) {
    std::uint64_t events = 0;
    if (::read(counter.descriptor, &events, sizeof events) == sizeof events) {
      readings.push_back({counter.name, static_cast<double>(events)});
    }
  }
  return readings;
}

const event_counters& hardware_counters() {
  static const event_counters counters(std::to_array<counted_event>({
      {"cycles", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
      {"instructions", PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS},
      {"cache_misses", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES},
      {"branch_misses", PERF_TYPE_HARDWARE, PERF_COUNT_HW_BRANCH_MISSES},
  }));
  return counters;
}

counter_readings events_per_operation(const counter_readings& before, const counter_readings& after,
                                      double operations) {
  counter_readings rates;
  for (const counter_reading& end : after) {
    const auto start = std::ranges::find(before, end.name, &counter_reading::name);
    if (start != before.end()) rates.push_back({end.name, (end.events - start->events) / operations});
  }
  return rates;
}

}  // namespace kwise
