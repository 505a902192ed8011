// Whether this process is inside a call of a user's hash, for a watchdog to see.
#pragma once

#include <atomic>
#include <cstdint>

namespace kwise::detail {

/// Only the watchdog writes `seen`. If that is still there when it looks again, the same call has not returned.
enum class call_state : std::uint8_t { outside, inside, seen };

inline std::atomic<call_state> watched_call_state{call_state::outside};

/// Marks a call while it lives, at the price of two plain stores.
struct watched_call {
  watched_call() { watched_call_state.store(call_state::inside, std::memory_order_relaxed); }
  watched_call(const watched_call&) = delete;
  watched_call& operator=(const watched_call&) = delete;
  ~watched_call() { watched_call_state.store(call_state::outside, std::memory_order_relaxed); }
};

}  // namespace kwise::detail
