// A table as the benchmarks see it. Each call does thousands of operations, so the virtual call costs nothing and the
// table's own code is inlined into the loop, as it would be in a user's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <kwise/word_stream.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "bench/timing/operation.hpp"

namespace kwise {

/// The value stored with a key: never 0, and cheap to compute again, so that every workload's result can be checked.
inline std::uint64_t value_for(std::uint64_t key) { return key | 1; }
inline std::uint64_t value_for(std::string_view key) {
  return (key.size() << 9 | (key.empty() ? 0U : static_cast<unsigned char>(key.back()) * 2U)) + 1;
}

template <class Key>
class timed_table {
 public:
  using keys = std::span<const Key>;

  virtual ~timed_table() = default;

  [[nodiscard]] virtual bool supports(operation op) const = 0;
  /// A static table takes all its keys in one call to `insert`.
  [[nodiscard]] virtual bool is_static() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// 0 if the table does not say.
  [[nodiscard]] virtual std::size_t bucket_count() const = 0;
  /// In the order of iteration.
  [[nodiscard]] virtual std::vector<Key> keys_in_order() const = 0;

  virtual void insert(keys added) = 0;
  virtual void insert_batch(keys added) = 0;
  virtual void erase(keys removed) = 0;
  /// Erases removed[i], then inserts added[i], for each i.
  virtual void churn(keys removed, keys added) = 0;
  /// Fills `empty`, a table of the same type, in this one's iteration order. Asks `goes_on` every few thousand keys.
  virtual void copy_into(timed_table& empty, const std::function<bool()>& goes_on) const = 0;

  // These return the sum of the values that they found.
  [[nodiscard]] virtual std::uint64_t find(keys wanted) const = 0;
  [[nodiscard]] virtual std::uint64_t find_dependent(keys wanted) const = 0;
  [[nodiscard]] virtual std::uint64_t find_batch(keys wanted) const = 0;
  [[nodiscard]] virtual std::uint64_t iterate() const = 0;
};

struct table_setup {
  word_stream words;  ///< what the function is drawn from
  /// With this, the table has that many slots from the start and keeps the first function that `words` gives.
  /// Without, it starts empty and grows by its own rules.
  std::optional<std::size_t> slots;
  std::uint64_t largest_key = 0;  ///< of integer keys, for direct addressing
};

template <class Key>
using table_factory = std::function<std::unique_ptr<timed_table<Key>>(table_setup)>;

}  // namespace kwise
