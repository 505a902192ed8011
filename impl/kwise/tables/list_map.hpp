// A dictionary as a singly linked list in order of insertion: a lookup follows the links, and a probe is one node.
//
// Iterators, pointers and references last until their element is erased.
#pragma once

#include <cstddef>
#include <kwise/detail/tables/raw_memory.hpp>
#include <kwise/detail/tables/table_interface.hpp>
#include <kwise/observer.hpp>
#include <memory>
#include <utility>

namespace kwise {

namespace detail::inline KWISE_CPU {

template <class Key, class Value>
struct list_node {
  list_node* next = nullptr;
  std::pair<const Key, Value> element;
};

template <class Key, class Value>
struct list_cursor {
  list_node<Key, Value>* at = nullptr;

  [[nodiscard]] auto& element() const { return at->element; }
  void advance() { at = at->next; }
};

}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, class Allocator = std::allocator<std::pair<const Key, Value>>,
          table_observer Observer = no_observer>
class list_map : public detail::dictionary_interface<list_map<Key, Value, Allocator, Observer>, Key, Value,
                                                     detail::list_cursor<Key, Value>> {
  using node = detail::list_node<Key, Value>;
  using cursor = detail::list_cursor<Key, Value>;
  friend detail::lookup_interface<list_map, Key, Value, cursor>;
  friend detail::dictionary_interface<list_map, Key, Value, cursor>;

 public:
  list_map() : list_map(Allocator()) {}
  explicit list_map(const Allocator& allocator, const Observer& observer = {})
      : allocator_(allocator), observer_(observer) {}

  list_map(const list_map& other) : list_map(other.allocator_, other.observer_) {
    node** tail = &head_;
    for (const auto& element : other) tail = &attach(*tail, element)->next;
  }

  list_map(list_map&& other) noexcept : list_map(other.allocator_, other.observer_) { swap(other); }

  list_map& operator=(list_map other) {
    swap(other);
    return *this;
  }

  ~list_map() { clear(); }

  void swap(list_map& other) noexcept {
    std::swap(head_, other.head_);
    std::swap(size_, other.size_);
    std::swap(allocator_, other.allocator_);
    std::swap(observer_, other.observer_);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  void clear() noexcept {
    while (head_ != nullptr) detach(head_);
  }

 private:
  /// The link from `head` onwards that points at the key's node, or the null link at the end.
  template <class Link>
  [[nodiscard]] Link& link_to(key_view<Key> key, Link& head) const {
    Link* link = &head;
    for (; *link != nullptr; link = &(*link)->next) {
      observer_.probe(1);
      observer_.touch(*link, sizeof(node));
      if (key_view<Key>((*link)->element.first) == key) break;
    }
    return *link;
  }

  [[nodiscard]] cursor first() const { return {head_}; }
  [[nodiscard]] cursor locate(key_view<Key> key) const { return {link_to(key, head_)}; }

  template <class... Arguments>
  std::pair<cursor, bool> place(key_view<Key> key, Arguments&&... arguments) {
    node*& link = link_to(key, head_);
    if (link != nullptr) return {{link}, false};
    return {{attach(link, std::forward<Arguments>(arguments)...)}, true};
  }

  bool remove(key_view<Key> key) {
    node*& link = link_to(key, head_);
    if (link == nullptr) return false;
    detach(link);
    return true;
  }

  template <class... Arguments>
  node* attach(node*& tail, Arguments&&... arguments) {
    tail = detail::make_node<node>(allocator_, std::forward<Arguments>(arguments)...);
    observer_.touch(tail, sizeof(node));
    ++size_;
    return tail;
  }

  void detach(node*& link) noexcept {
    detail::drop_node(allocator_, std::exchange(link, link->next));
    --size_;
  }

  node* head_ = nullptr;
  std::size_t size_ = 0;
  [[no_unique_address]] Allocator allocator_;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise
