// Counts what a table asks of its allocator. Every contender gets it, so all pay the same few additions.
//
// It also asks for huge pages for large blocks. Linux distributions differ on that by default, and with small pages a
// large table's time goes to page faults and TLB misses rather than to hashing and probing.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace kwise {

struct allocation_tally {
  std::size_t live_bytes = 0;
  std::size_t allocations = 0;
};

/// Read it before and after.
inline thread_local allocation_tally thread_allocations;

/// Only a hint: nothing changes where the system declines.
inline void ask_for_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (bytes >= huge_page && std::align(huge_page, huge_page, memory, bytes) != nullptr) {
    madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
#endif
}

template <class T>
struct counting_allocator {
  using value_type = T;

  counting_allocator() = default;
  template <class Other>
  counting_allocator(const counting_allocator<Other>& /*other*/) {}  // NOLINT(google-explicit-constructor)

  T* allocate(std::size_t count) {
    T* const memory = std::allocator<T>().allocate(count);
    ask_for_huge_pages(memory, count * element_bytes);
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
