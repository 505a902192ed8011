#include "bench/keys/watched_timing.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <thread>

#include "baselines/subjects/call_watch.hpp"

namespace kwise {
namespace {

struct fatal_signal {
  int number;
  std::string_view fault;
};

constexpr std::array<fatal_signal, 6> fatal_signals{{{SIGSEGV, "crashed with a segmentation fault"},
                                                     {SIGBUS, "crashed with a bus error"},
                                                     {SIGFPE, "crashed with an arithmetic fault"},
                                                     {SIGILL, "crashed with an illegal instruction"},
                                                     {SIGTRAP, "crashed with a trap"},
                                                     {SIGABRT, "crashed by calling abort"}}};

// What a signal handler needs.
int unmuted_errors = -1;
std::string suspects;

bool is_in_watched_call() { return detail::watched_call_state != detail::call_state::outside; }

[[noreturn]] void blame_and_exit(std::string_view fault) {
  constexpr std::string_view advice =
      " while it was being timed, under a seed that had not been tried before; mend it, and look for a seed or a key "
      "that it does not expect\n";
  for (const std::string_view part : {std::string_view("\nkwise: "), std::string_view(suspects), fault, advice}) {
    if (write(unmuted_errors, part.data(), part.size()) < 0) break;
  }
  _exit(2);
}

void on_fatal_signal(int number) {
  if (is_in_watched_call()) blame_and_exit(std::ranges::find(fatal_signals, number, &fatal_signal::number)->fault);
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// Counts its own looks and not the clock, so that a process that was suspended is not taken for one that hangs.
void watch_for_a_hang(const std::stop_token& stop, std::chrono::milliseconds timeout) {
  constexpr std::chrono::milliseconds between_looks{100};
  const std::string fault =
      fmt::format("hung for {} s (see --timeout)", std::chrono::duration<double>(timeout).count());
  std::mutex mutex;
  std::condition_variable_any never_notified;
  std::unique_lock lock(mutex);
  for (std::chrono::milliseconds waited{}; !stop.stop_requested();) {
    never_notified.wait_for(lock, stop, between_looks, [] { return false; });
    auto state = detail::call_state::inside;
    detail::watched_call_state.compare_exchange_strong(state, detail::call_state::seen);
    waited = state == detail::call_state::seen ? waited + between_looks : std::chrono::milliseconds();
    if (waited > timeout) blame_and_exit(fault);
  }
}

}  // namespace

struct watched_timing::watch {
  explicit watch(std::chrono::milliseconds timeout) : watchdog(watch_for_a_hang, timeout) {
    const stack_t own{.ss_sp = stack.data(), .ss_size = stack.size()};
    sigaltstack(&own, &previous_stack);
    struct sigaction action {};
    action.sa_handler = on_fatal_signal;
    action.sa_flags = SA_ONSTACK;
    for (std::size_t i = 0; i < fatal_signals.size(); ++i) sigaction(fatal_signals[i].number, &action, &previous[i]);
  }
  watch(const watch&) = delete;
  watch& operator=(const watch&) = delete;
  ~watch() {
    for (std::size_t i = 0; i < fatal_signals.size(); ++i) sigaction(fatal_signals[i].number, &previous[i], nullptr);
    sigaltstack(&previous_stack, nullptr);
  }

  detail::muted_output muted;
  std::vector<char> stack = std::vector<char>(std::size_t{1} << 17);  // for a hash that has overflowed its own
  stack_t previous_stack{};
  std::array<struct sigaction, fatal_signals.size()> previous{};
  std::jthread watchdog;
};

watched_timing::watched_timing(const std::vector<const user_family*>& own) {
  if (own.empty()) return;
  [[maybe_unused]] static const int registered = std::atexit([] {
    if (unmuted_errors >= 0 && is_in_watched_call()) blame_and_exit("called exit");
  });
  std::chrono::milliseconds timeout{};
  suspects.clear();
  for (const user_family* family : own) {
    suspects += (suspects.empty() ? "" : "or ") + family->name() + ' ';
    timeout = std::max(timeout, family->timeout);
  }
  unmuted_errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3);
  watch_ = std::make_unique<watch>(timeout);
}

watched_timing::~watched_timing() {
  if (!watch_) return;
  watch_.reset();
  close(std::exchange(unmuted_errors, -1));
}

}  // namespace kwise
