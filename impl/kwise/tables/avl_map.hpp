// A dictionary as an AVL tree. Its height stays below 1.45 log2(n + 2), and a probe is one node.
//
// Iteration is in key order. Iterators, pointers and references last until their element is erased.
#pragma once

#include <array>
#include <cstddef>
#include <kwise/detail/tables/avl_links.hpp>
#include <kwise/detail/tables/raw_memory.hpp>
#include <kwise/detail/tables/table_interface.hpp>
#include <kwise/observer.hpp>
#include <memory>
#include <utility>

namespace kwise {

namespace detail::inline KWISE_CPU {

template <class Key, class Value>
struct avl_node {
  avl_node* parent = nullptr;
  int height = 1;
  std::array<avl_node*, 2> children{};  // next to the key, which a search reads with them
  std::pair<const Key, Value> element;
};

template <class Key, class Value>
struct avl_cursor {
  avl_node<Key, Value>* at = nullptr;

  [[nodiscard]] auto& element() const { return at->element; }
  void advance() { at = avl_links<avl_node<Key, Value>>::successor_of(at); }
};

}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, class Allocator = std::allocator<std::pair<const Key, Value>>,
          table_observer Observer = no_observer>
class avl_map : public detail::dictionary_interface<avl_map<Key, Value, Allocator, Observer>, Key, Value,
                                                    detail::avl_cursor<Key, Value>> {
  using node = detail::avl_node<Key, Value>;
  using links = detail::avl_links<node>;
  using cursor = detail::avl_cursor<Key, Value>;
  friend detail::lookup_interface<avl_map, Key, Value, cursor>;
  friend detail::dictionary_interface<avl_map, Key, Value, cursor>;

 public:
  avl_map() : avl_map(Allocator()) {}
  explicit avl_map(const Allocator& allocator, const Observer& observer = {})
      : allocator_(allocator), observer_(observer) {}

  avl_map(const avl_map& other) : avl_map(other.allocator_, other.observer_) {
    node* largest = nullptr;
    for (const auto& element : other) largest = attach(largest, 1, element);
  }

  avl_map(avl_map&& other) noexcept : avl_map(other.allocator_, other.observer_) { swap(other); }

  avl_map& operator=(avl_map other) {
    swap(other);
    return *this;
  }

  ~avl_map() { clear(); }

  void swap(avl_map& other) noexcept {
    std::swap(tree_, other.tree_);
    std::swap(size_, other.size_);
    std::swap(allocator_, other.allocator_);
    std::swap(observer_, other.observer_);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  void clear() noexcept {
    drop_subtree(std::exchange(tree_.root, nullptr));
    size_ = 0;
  }

 private:
  struct search_result {
    node* found = nullptr;
    node* parent = nullptr;  // where an absent key would hang
    std::size_t side = 0;
  };

  [[nodiscard, gnu::always_inline]] search_result search(key_view<Key> key) const {
    search_result at{.found = tree_.root};
    while (at.found != nullptr) {
      observer_.probe(1);
      observer_.touch(&at.found->children, sizeof(node::children) + sizeof(node::element));
      const key_view<Key> here = at.found->element.first;
      if (key == here) break;
      at.side = static_cast<std::size_t>(here < key);
      at.parent = std::exchange(at.found, at.found->children[at.side]);
    }
    return at;
  }

  [[nodiscard]] cursor first() const { return {links::smallest_under(tree_.root)}; }
  [[nodiscard]] cursor locate(key_view<Key> key) const { return {search(key).found}; }

  template <class... Arguments>
  std::pair<cursor, bool> place(key_view<Key> key, Arguments&&... arguments) {
    const search_result at = search(key);
    if (at.found != nullptr) return {{at.found}, false};
    return {{attach(at.parent, at.side, std::forward<Arguments>(arguments)...)}, true};
  }

  template <class... Arguments>
  node* attach(node* parent, std::size_t side, Arguments&&... arguments) {
    node* const leaf = detail::make_node<node>(allocator_, std::forward<Arguments>(arguments)...);
    observer_.touch(leaf, sizeof(node));
    tree_.attach(leaf, parent, side);
    ++size_;
    return leaf;
  }

  bool remove(key_view<Key> key) {
    node* const found = search(key).found;
    if (found == nullptr) return false;
    tree_.detach(found);
    detail::drop_node(allocator_, found);
    --size_;
    return true;
  }

  void drop_subtree(node* top) noexcept {
    if (top == nullptr) return;
    for (node* const child : top->children) drop_subtree(child);
    detail::drop_node(allocator_, top);
  }

  links tree_;
  std::size_t size_ = 0;
  [[no_unique_address]] Allocator allocator_;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise
