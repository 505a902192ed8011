// Counts what a table asks of its allocator. Every contender gets it, so all pay the same few additions.
#pragma once

#include <cstddef>
#include <memory>

namespace kwise {

struct allocation_tally {
  std::size_t live_bytes = 0;
  std::size_t allocations = 0;
};

/// Read it before and after.
inline thread_local allocation_tally thread_allocations;

template <class T>
struct counting_allocator {
  using value_type = T;

  counting_allocator() = default;
  template <class Other>
  counting_allocator(const counting_allocator<Other>& /*other*/) {}  // NOLINT(google-explicit-constructor)

  T* allocate(std::size_t count) {
    T* const memory = std::allocator<T>().allocate(count);
    thread_allocations.live_bytes += count * element_bytes;
    ++thread_allocations.allocations;
    return memory;
  }

  void deallocate(T* memory, std::size_t count) noexcept {
    thread_allocations.live_bytes -= count * element_bytes;
    std::allocator<T>().deallocate(memory, count);
  }

  friend bool operator==(const counting_allocator& /*a*/, const counting_allocator& /*b*/) { return true; }

 private:
  static constexpr std::size_t element_bytes = sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer
};

}  // namespace kwise
