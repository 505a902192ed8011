// One drawn function of any family, behind a pointer, so that an experiment is compiled once for all of them.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <kwise/family.hpp>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "baselines/catalog/home_rule.hpp"

namespace kwise {

/// A `hash_function`, so any of our tables can be given one.
class any_function {
 public:
  using read_visitor = std::function<void(const void* address, std::size_t bytes)>;

  template <hash_function Function>
  static any_function holding(Function function) {
    const family_spec spec = function.spec();
    return {std::make_shared<holder<Function>>(std::move(function)), spec};
  }

  [[nodiscard]] family_spec spec() const { return spec_; }

  /// This function for our tables, which read the top bits. For a low home, the value is rotated until the bits that
  /// `home` takes among `slots` slots, a power of two, are the top ones of a word.
  [[nodiscard]] any_function with_home_on_top(const home_rule& home, std::size_t slots) const {
    any_function homed = *this;
    if (home.end == home_end::top) return homed;
    homed.turn_ = home.skipped_bits + static_cast<unsigned>(std::bit_width(std::max<std::size_t>(slots, 2) - 1));
    homed.unused_bits_ = 64 - spec_.output_bits();
    homed.spec_.max_value = detail::low_mask(64);
    return homed;
  }

  std::uint64_t operator()(std::uint64_t key) const { return turned(function_->hash(key)); }

  /// Throws `std::domain_error` if the function takes no strings.
  std::uint64_t operator()(std::string_view bytes) const { return turned(function_->hash(bytes)); }

  /// values[i] = h(keys[i]), with one indirect call for all. The two spans may be the same.
  void hash_batch(std::span<const std::uint64_t> keys, std::span<std::uint64_t> values) const {
    function_->hash_batch(keys, values);
    turn_all(values.first(keys.size()));
  }

  void hash_batch(std::span<const std::string> keys, std::span<std::uint64_t> values) const {
    function_->hash_batch(keys, values);
    turn_all(values.first(keys.size()));
  }

  /// Names the tables' cells that hashing `key` reads, if the family has tables.
  void for_each_read(std::uint64_t key, const read_visitor& touch) const { function_->for_each_read(key, touch); }
  void for_each_read(std::string_view key, const read_visitor& touch) const { function_->for_each_read(key, touch); }

 private:
  struct callable {
    virtual ~callable() = default;
    [[nodiscard]] virtual std::uint64_t hash(std::uint64_t key) const = 0;
    [[nodiscard]] virtual std::uint64_t hash(std::string_view bytes) const = 0;
    virtual void hash_batch(std::span<const std::uint64_t> keys, std::span<std::uint64_t> values) const = 0;
    virtual void hash_batch(std::span<const std::string> keys, std::span<std::uint64_t> values) const = 0;
    virtual void for_each_read(std::uint64_t key, const read_visitor& touch) const = 0;
    virtual void for_each_read(std::string_view bytes, const read_visitor& touch) const = 0;
  };

  template <class Function>
  struct holder final : callable {
    explicit holder(Function held) : function(std::move(held)) {}

    [[nodiscard]] std::uint64_t hash(std::uint64_t key) const override { return function(key); }

    [[nodiscard]] std::uint64_t hash([[maybe_unused]] std::string_view bytes) const override {
      if constexpr (hashes_bytes<Function>) {
        return function(bytes);
      } else {
        throw std::domain_error("this family takes integer keys only; choose integer keys, or another family");
      }
    }

    void hash_batch(std::span<const std::uint64_t> keys, std::span<std::uint64_t> values) const override {
      if constexpr (requires { function.hash_batch(keys, values); }) {
        function.hash_batch(keys, values);
      } else {
        for (std::size_t i = 0; i < keys.size(); ++i) values[i] = function(keys[i]);
      }
    }

    void hash_batch(std::span<const std::string> keys, std::span<std::uint64_t> values) const override {
      if constexpr (requires { function.hash_batch(keys, values); }) {
        function.hash_batch(keys, values);
      } else if constexpr (requires { function.key_of(keys[0]); }) {
        for (std::size_t i = 0; i < keys.size(); ++i) values[i] = function.key_of(keys[i]);
        hash_batch(values.first(keys.size()), values);
      } else {
        for (std::size_t i = 0; i < keys.size(); ++i) values[i] = hash(keys[i]);
      }
    }

    void for_each_read([[maybe_unused]] std::uint64_t key, [[maybe_unused]] const read_visitor& touch) const override {
      if constexpr (requires { function.for_each_read(key, touch); }) function.for_each_read(key, touch);
    }

    void for_each_read([[maybe_unused]] std::string_view bytes, const read_visitor& touch) const override {
      if constexpr (requires { function.key_of(bytes); }) for_each_read(function.key_of(bytes), touch);
    }

    Function function;
  };

  any_function(std::shared_ptr<const callable> function, family_spec spec)
      : function_(std::move(function)), spec_(spec) {}

  [[nodiscard]] std::uint64_t turned(std::uint64_t value) const {
    return turn_ == 0 ? value : value << (64 - turn_) | value << unused_bits_ >> turn_;
  }

  void turn_all(std::span<std::uint64_t> values) const {
    if (turn_ == 0) return;
    for (std::uint64_t& value : values) value = turned(value);
  }

  std::shared_ptr<const callable> function_;
  family_spec spec_;
  unsigned turn_ = 0;
  unsigned unused_bits_ = 0;
};

}  // namespace kwise
