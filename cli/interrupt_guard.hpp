#pragma once

#include <csignal>

#include "reports/results/recording.hpp"

namespace kwise::cli {

/// While it lives, Ctrl-C asks the run to stop instead of killing it.
class interrupt_guard {
 public:
  interrupt_guard() {
    set_interrupted(false);
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { set_interrupted(true); };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, &previous_interrupt_);
    sigaction(SIGTERM, &action, &previous_terminate_);
  }
  interrupt_guard(const interrupt_guard&) = delete;
  interrupt_guard& operator=(const interrupt_guard&) = delete;
  ~interrupt_guard() {
    sigaction(SIGINT, &previous_interrupt_, nullptr);
    sigaction(SIGTERM, &previous_terminate_, nullptr);
    set_interrupted(false);
  }

 private:
  struct sigaction previous_interrupt_ {};
  struct sigaction previous_terminate_ {};
};

}  // namespace kwise::cli
