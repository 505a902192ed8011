// Where an open-addressing table keeps one element. Moving an element between slots never throws, so growing and
// erasing cannot lose anything: an element whose move might throw lives on the heap, and its pointer moves instead.
//
// An element is a key and a value, or for a `Value` of void the key alone.
#pragma once

#include <kwise/detail/failure.hpp>
#include <memory>
#include <type_traits>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

template <class Key, class Value>
using element_of = std::conditional_t<std::is_void_v<Value>, Key, std::pair<const Key, Value>>;

template <class Key, class Value>
struct inline_slot {
  using value_type = element_of<Key, Value>;

  inline_slot() = delete;  // slots are raw memory until `construct`
  ~inline_slot() = delete;

  value_type& element() { return stored; }

  template <class Allocator, class... Arguments>
  void construct(Allocator& allocator, Arguments&&... arguments) {
    std::allocator_traits<Allocator>::construct(allocator, std::addressof(stored),
                                                std::forward<Arguments>(arguments)...);
  }

  template <class Allocator>
  void destroy(Allocator& allocator) noexcept {
    std::allocator_traits<Allocator>::destroy(allocator, std::addressof(stored));
  }

  /// Calls `build` with the arguments for a new element like this one, which may then only be destroyed.
  template <class Build>
  decltype(auto) hand_over(Build build) {
    if constexpr (std::is_void_v<Value>) {
      return build(std::move(stored));
    } else {
      // The key is const only to users; nothing reads it between this move and its destruction.
      return build(std::move(const_cast<Key&>(stored.first)), std::move(stored.second));
    }
  }

  /// Takes the element of `source`, which becomes raw memory.
  void relocate_from(inline_slot& source) noexcept {
    source.hand_over([this](auto&&... parts) {
      std::construct_at(std::addressof(stored), std::forward<decltype(parts)>(parts)...);
    });
    std::destroy_at(std::addressof(source.stored));
  }

  union {
    value_type stored;
  };
};

template <class Key, class Value>
struct boxed_slot {
  using value_type = element_of<Key, Value>;

  value_type& element() { return *box; }

  template <class Allocator, class... Arguments>
  void construct(Allocator& allocator, Arguments&&... arguments) {
    using traits = std::allocator_traits<Allocator>;
    value_type* const memory = traits::allocate(allocator, 1);
    act_or_undo([&] { traits::construct(allocator, memory, std::forward<Arguments>(arguments)...); },
                [&] { traits::deallocate(allocator, memory, 1); });
    box = memory;
  }

  template <class Allocator>
  void destroy(Allocator& allocator) noexcept {
    std::allocator_traits<Allocator>::destroy(allocator, box);
    std::allocator_traits<Allocator>::deallocate(allocator, box, 1);
  }

  template <class Build>
  decltype(auto) hand_over(Build build) {
    return build(std::move_if_noexcept(*box));
  }

  void relocate_from(boxed_slot& source) noexcept { box = source.box; }

  value_type* box;
};

template <class Part>
concept moves_safely = std::is_void_v<Part> || std::is_nothrow_move_constructible_v<Part>;

/// A class and not an alias, so that a table can be a member of its own value: nothing is asked of `Value` until a slot
/// is used.
template <class Key, class Value>
struct element_slot
    : std::conditional_t<moves_safely<Key> && moves_safely<Value>, inline_slot<Key, Value>, boxed_slot<Key, Value>> {
  const Key& key() {
    if constexpr (std::is_void_v<Value>) {
      return this->element();
    } else {
      return this->element().first;
    }
  }
};

}  // namespace kwise::detail::inline KWISE_CPU
