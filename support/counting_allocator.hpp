// Counts what a table asks of its allocator. Every contender gets it, so all pay the same few additions.
//
// It also puts large blocks on huge pages. Linux distributions differ on that by default, and with small pages a large
// table's time goes to page faults and TLB misses rather than to hashing and probing.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>
#include <new>

namespace kwise {

struct allocation_tally {
  std::size_t live_bytes = 0;
  std::size_t allocations = 0;
};

/// Read it before and after.
inline thread_local allocation_tally thread_allocations;

namespace detail {

inline constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

[[gnu::noinline]] inline void* allocate_huge_pages(std::size_t bytes) {
  const std::size_t whole_pages = ((bytes - 1) / huge_page_bytes + 1) * huge_page_bytes;
  void* const memory = operator new(whole_pages, std::align_val_t{huge_page_bytes});
#if defined(MADV_HUGEPAGE)
  madvise(memory, whole_pages, MADV_HUGEPAGE);  // only a hint: the system may decline
#endif
  return memory;
}

}  // namespace detail

template <class T>
struct counting_allocator {
  using value_type = T;

  counting_allocator() = default;
  template <class Other>
  counting_allocator(const counting_allocator<Other>& /*other*/) {}  // NOLINT(google-explicit-constructor)

  T* allocate(std::size_t count) {
    if (count > ~std::size_t{0} / 2 / element_bytes) throw std::bad_alloc();
    T* const memory = is_large(count) ? static_cast<T*>(detail::allocate_huge_pages(count * element_bytes))
                                      : std::allocator<T>().allocate(count);
    thread_allocations.live_bytes += count * element_bytes;
    ++thread_allocations.allocations;
    return memory;
  }

  void deallocate(T* memory, std::size_t count) noexcept {
    thread_allocations.live_bytes -= count * element_bytes;
    if (is_large(count)) {
      operator delete(memory, std::align_val_t{detail::huge_page_bytes});
    } else {
      std::allocator<T>().deallocate(memory, count);
    }
  }

  friend bool operator==(const counting_allocator& /*a*/, const counting_allocator& /*b*/) { return true; }

 private:
  static constexpr std::size_t element_bytes = sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer

  static bool is_large(std::size_t count) { return count * element_bytes >= detail::huge_page_bytes; }
};

}  // namespace kwise
