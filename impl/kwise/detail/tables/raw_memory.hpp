// The two ways in which the tables take memory from their allocator: as an array, or a node at a time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <kwise/detail/bits.hpp>
#include <limits>
#include <memory>
#include <new>
#include <stdexcept>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

template <class Allocator, class T>
using allocator_for = typename std::allocator_traits<Allocator>::template rebind_alloc<T>;

/// Uninitialised room for `size()` objects. It starts on a cache line, so that counts of lines repeat.
template <class T, class Allocator>
class raw_array {
 public:
  raw_array(std::size_t size, const Allocator& allocator) : size_(size), allocator_(allocator) {
    if (size > std::numeric_limits<std::size_t>::max() / 2 / item_bytes) fail<std::length_error>("too many slots");
    allocator_for<Allocator, line> lines(allocator_);
    if (size != 0) items_ = reinterpret_cast<T*>(line_traits::allocate(lines, line_count()));
  }

  raw_array(raw_array&& other) noexcept : allocator_(other.allocator_) { swap(other); }

  raw_array& operator=(raw_array&& other) noexcept {
    swap(other);
    return *this;
  }

  ~raw_array() {
    allocator_for<Allocator, line> lines(allocator_);
    if (items_ != nullptr) line_traits::deallocate(lines, reinterpret_cast<line*>(items_), line_count());
  }

  void swap(raw_array& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(allocator_, other.allocator_);
  }

  [[nodiscard]] T* data() const { return items_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] T& operator[](std::size_t index) const { return items_[index]; }
  [[nodiscard]] Allocator allocator() const { return allocator_; }

 private:
  static constexpr std::size_t item_bytes = sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer
  struct alignas(std::max(cache_line_bytes, alignof(T))) line {
    std::byte first;
  };
  using line_traits = std::allocator_traits<allocator_for<Allocator, line>>;

  [[nodiscard]] std::size_t line_count() const { return (size_ * item_bytes + sizeof(line) - 1) / sizeof(line); }

  T* items_ = nullptr;
  std::size_t size_ = 0;
  [[no_unique_address]] Allocator allocator_;
};

/// A node whose member `element` is built from `arguments`, and whose other members have their defaults.
template <class Node, class Allocator, class... Arguments>
Node* make_node(const Allocator& allocator, Arguments&&... arguments) {
  allocator_for<Allocator, Node> nodes(allocator);
  Node* const memory = std::allocator_traits<decltype(nodes)>::allocate(nodes, 1);
  using element_type = decltype(Node::element);
  return act_or_undo(
      [&] { return ::new (memory) Node{.element = element_type(std::forward<Arguments>(arguments)...)}; },
      [&] { std::allocator_traits<decltype(nodes)>::deallocate(nodes, memory, 1); });
}

template <class Node, class Allocator>
void drop_node(const Allocator& allocator, Node* node) noexcept {
  allocator_for<Allocator, Node> nodes(allocator);
  std::destroy_at(node);
  std::allocator_traits<decltype(nodes)>::deallocate(nodes, node, 1);
}

}  // namespace kwise::detail::inline KWISE_CPU
