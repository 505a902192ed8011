#include "cli/check_progress.hpp"

#include <fmt/format.h>

#include <condition_variable>
#include <utility>

#include "cli/terminal.hpp"

namespace kwise::cli {

check_progress::check_progress(std::ostream& stream, std::string advice, std::chrono::milliseconds quiet_for)
    : ticker_([this, &stream, advice = std::move(advice), quiet_for](const std::stop_token& stop) mutable {
        using namespace std::chrono_literals;
        const bool on_terminal = is_terminal(stream);
        const std::string_view clear_line = on_terminal ? "\r\x1b[K" : "";
        const auto start = std::chrono::steady_clock::now();
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any stopped;
        for (auto pause = quiet_for; !stopped.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); });
             pause = on_terminal ? 250ms : 5000ms) {
          const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
          const auto [done, stage] = meter_.now();
          // The search stops at its first witness, so this is the time left if it finds none.
          const auto left = static_cast<long>(elapsed * (1 - done) / std::max(done, 0.001) + 1);
          stream << clear_line;
          if (left > 60 && done > 0 && !advice.empty()) stream << std::exchange(advice, "") << '\n';
          stream << fmt::format(
                        "[{:.0f}%] {}: {}{}", std::min(100 * done, 99.0),
                        done > 0 ? fmt::format("about {}:{:02} left", left / 60, left % 60) : "time left unknown",
                        stage, on_terminal ? "" : "\n")
                 << std::flush;
        }
        stream << clear_line << std::flush;
      }) {}

}  // namespace kwise::cli
