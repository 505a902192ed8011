// Tables report their work to an observer. The default one compiles away, so counted code and timed code are the same.
#pragma once

#include <concepts>
#include <cstddef>
#include <kwise/detail/per_cpu.hpp>

namespace kwise {

template <class Observer>
concept table_observer =
    std::copyable<Observer> && requires(const Observer observer, std::size_t count, const void* address) {
      observer.probe(count);           // `count` more slots or list nodes were inspected
      observer.touch(address, count);  // `count` bytes at `address` were read or written
      observer.rehash();               // every element was moved to a new array
    };

struct no_observer {
  KWISE_PER_CPU void probe(std::size_t /*count*/) const {}
  KWISE_PER_CPU void touch(const void* /*address*/, std::size_t /*bytes*/) const {}
  KWISE_PER_CPU void rehash() const {}
};

template <class Observer>
inline constexpr bool is_observed = !std::same_as<Observer, no_observer>;

}  // namespace kwise
