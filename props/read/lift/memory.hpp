// The memory of a program that runs on an unknown seed and key. Each byte is a byte of some node.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "props/read/graph/builder.hpp"

namespace kwise::read {

using object_id = std::uint32_t;

/// A number, or with an object an address: `bits` is then the offset into it.
struct scalar {
  node_id bits = 0;
  object_id object = 0;

  friend bool operator==(const scalar&, const scalar&) = default;
};

/// Notes a hazard: the one-bit node under which it occurs, and what it is.
using hazard_sink = std::function<void(node_id when, std::string_view what)>;

/// Copies are cheap, and share each object until one of them writes to it.
class memory {
 public:
  enum class role : std::uint8_t { local, heap, global, constant, seed, key };

  memory(builder& build, hazard_sink warn) : build_(&build), warn_(std::move(warn)) {}

  /// The seed and the key are sized in bits: the rest of their last word is 0.
  void create(object_id id, role kind, std::uint64_t bytes, std::uint64_t seed_bits = 0);
  void destroy(object_id id) { objects_.erase(id); }
  /// No write to it succeeds from now on.
  void freeze(object_id id);
  /// From now on, a write to a global is state that the next call would see.
  void finish_start_up() { started_ = true; }

  scalar load(scalar address, unsigned bytes);
  void store(scalar address, scalar value);
  void copy(scalar to, scalar from, std::uint64_t bytes);
  void fill(scalar to, node_id byte, std::uint64_t bytes);

  /// Becomes `if_true` where `condition` holds.
  void merge(node_id condition, const memory& if_true);

 private:
  enum class filling : std::uint8_t { set, maybe_set, unset };
  struct cell {
    scalar of;
    std::uint8_t byte = 0;
    filling state = filling::unset;

    friend bool operator==(const cell&, const cell&) = default;
  };
  struct object {
    role kind = role::local;
    std::uint64_t bytes = 0;
    std::uint64_t seed_bits = 0;
    std::vector<cell> cells;  ///< none for the seed and the key
  };

  [[nodiscard]] const object& find(scalar address) const;
  [[nodiscard]] std::uint64_t fixed_offset(scalar address, std::uint64_t bytes) const;
  std::span<cell> writable(scalar address, std::uint64_t bytes);
  scalar read(const object& from, std::uint64_t offset, unsigned bytes);
  node_id read_seed(const object& seed, std::uint64_t offset, unsigned bytes);
  node_id read_at_unknown(const object& from, node_id offset, unsigned bytes);
  [[nodiscard]] bool is_whole_value(std::span<const cell> cells, std::size_t bytes) const;
  void merge_cells(node_id condition, std::span<const cell> if_true, std::span<cell> cells);

  builder* build_;
  hazard_sink warn_;
  std::map<object_id, std::shared_ptr<object>> objects_;
  bool started_ = false;
};

}  // namespace kwise::read
