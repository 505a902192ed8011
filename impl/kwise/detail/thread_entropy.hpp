// Where a table that was given no seed gets its function.
#pragma once

#include <kwise/word_stream.hpp>
#include <optional>

#if __has_include(<pthread.h>)
#include <pthread.h>
#endif

namespace kwise::detail::inline KWISE_CPU {

inline thread_local std::optional<word_stream> entropy_of_thread;

[[gnu::cold, gnu::noinline]] inline void start_thread_entropy() {
#if __has_include(<pthread.h>)
  // A forked child would otherwise draw the same functions as its siblings. It has only the thread that forked.
  [[maybe_unused]] static const int registered = pthread_atfork(nullptr, nullptr, [] { entropy_of_thread.reset(); });
#endif
  entropy_of_thread = word_stream::from_entropy();
}

inline word_stream& thread_entropy() {
  if (!entropy_of_thread) start_thread_entropy();
  return *entropy_of_thread;
}

}  // namespace kwise::detail::inline KWISE_CPU
