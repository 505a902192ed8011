// Where an open-addressing table keeps one element. Moving an element between slots never throws, so growing and
// erasing cannot lose anything: an element whose move might throw lives on the heap, and its pointer moves instead.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>

namespace kwise::detail {

template <class Key, class Value>
union inline_slot {
  using value_type = std::pair<const Key, Value>;

  inline_slot() = delete;  // slots are raw memory until `construct`
  ~inline_slot() = delete;

  value_type& element() { return stored; }

  template <class Allocator, class... Arguments>
  void construct(Allocator& allocator, Arguments&&... arguments) {
    std::allocator_traits<Allocator>::construct(allocator, &stored, std::forward<Arguments>(arguments)...);
  }

  template <class Allocator>
  void destroy(Allocator& allocator) noexcept {
    std::allocator_traits<Allocator>::destroy(allocator, &stored);
  }

  /// Takes the element of `source`, which becomes raw memory.
  void relocate_from(inline_slot& source) noexcept {
    // The key is const only to users; nothing reads it between this move and its destruction.
    std::construct_at(&stored, std::move(const_cast<Key&>(source.stored.first)), std::move(source.stored.second));
    std::destroy_at(&source.stored);
  }

  value_type stored;
};

template <class Key, class Value>
struct boxed_slot {
  using value_type = std::pair<const Key, Value>;

  value_type& element() { return *box; }

  template <class Allocator, class... Arguments>
  void construct(Allocator& allocator, Arguments&&... arguments) {
    using traits = std::allocator_traits<Allocator>;
    value_type* const memory = traits::allocate(allocator, 1);
    try {
      traits::construct(allocator, memory, std::forward<Arguments>(arguments)...);
    } catch (...) {
      traits::deallocate(allocator, memory, 1);
      throw;
    }
    box = memory;
  }

  template <class Allocator>
  void destroy(Allocator& allocator) noexcept {
    std::allocator_traits<Allocator>::destroy(allocator, box);
    std::allocator_traits<Allocator>::deallocate(allocator, box, 1);
  }

  void relocate_from(boxed_slot& source) noexcept { box = source.box; }

  value_type* box;
};

template <class Key, class Value>
using element_slot =
    std::conditional_t<std::is_nothrow_move_constructible_v<Key> && std::is_nothrow_move_constructible_v<Value>,
                       inline_slot<Key, Value>, boxed_slot<Key, Value>>;

}  // namespace kwise::detail
