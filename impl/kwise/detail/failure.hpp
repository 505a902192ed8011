// Errors, with and without exceptions.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <kwise/detail/per_cpu.hpp>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

/// Throws an `Error`. Under -fno-exceptions it prints the message and aborts.
template <class Error, class... Arguments>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Arguments&&... arguments) {
#if defined(__cpp_exceptions)
  throw Error(std::forward<Arguments>(arguments)...);
#else
  std::fprintf(stderr, "kwise: %s\n", Error(std::forward<Arguments>(arguments)...).what());
  std::abort();
#endif
}

/// Calls `act`, and `undo` if that throws.
template <class Act, class Undo>
[[gnu::always_inline]] inline decltype(auto) act_or_undo(Act act, [[maybe_unused]] Undo undo) {
#if defined(__cpp_exceptions)
  try {
    return act();
  } catch (...) {
    undo();
    throw;
  }
#else
  return act();
#endif
}

}  // namespace kwise::detail::inline KWISE_CPU
