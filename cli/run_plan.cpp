#include "cli/run_plan.hpp"

#include <fmt/format.h>

#include <chrono>
#include <utility>
#include <vector>

#include "cli/context.hpp"
#include "cli/interrupt_guard.hpp"
#include "cli/terminal.hpp"
#include "reports/views/text_views.hpp"
#include "reports/views/wrapping.hpp"

namespace kwise::cli {
namespace {

using clock = std::chrono::steady_clock;

/// One line that rewrites itself on a terminal; elsewhere, a new line every few seconds.
class progress_line {
 public:
  progress_line(const plan& steps, std::ostream& stream)
      : stream_(stream), on_terminal_(is_terminal(stream)), steps_(steps.size()) {
    for (const step& each : steps) expected_left_ += each.expected_seconds;
  }
  progress_line(const progress_line&) = delete;
  progress_line& operator=(const progress_line&) = delete;
  ~progress_line() {
    if (on_terminal_) stream_ << clear_line << std::flush;
  }

  void start(const step& next) {
    const double elapsed = std::chrono::duration<double>(clock::now() - start_).count();
    ++started_;
    if (on_terminal_ || elapsed >= next_line_at_) {
      // The machine's pace so far corrects the plan; the constant keeps the first steps from swinging the estimate.
      constexpr double prior_seconds = 5;
      const double left = expected_left_ * (elapsed + prior_seconds) / (expected_done_ + prior_seconds);
      const auto seconds = static_cast<long>(left + 1);
      const std::string line = fmt::format("[{}/{}] about {}:{:02} left: {:.50}", started_, steps_, seconds / 60,
                                           seconds % 60, printable(next.title));
      stream_ << (on_terminal_ ? clear_line + line : line + '\n') << std::flush;
      next_line_at_ = elapsed + 5;
    }
    expected_left_ -= next.expected_seconds;
    expected_done_ += next.expected_seconds;
  }

 private:
  static constexpr const char* clear_line = "\r\x1b[K";

  std::ostream& stream_;
  bool on_terminal_;
  std::size_t steps_;
  std::size_t started_ = 0;
  double expected_left_ = 0;
  double expected_done_ = 0;
  double next_line_at_ = 0;
  clock::time_point start_ = clock::now();
};

}  // namespace

results_file run_plan(const plan& steps, const run_settings& settings, const console& io,
                      std::optional<shard_record> shard) {
  results_file file{.context = describe_run(settings)};
  recorder sink(file);
  std::vector<std::size_t> first_results;
  const interrupt_guard guard;
  try {
    progress_line progress(steps, io.err);
    for (const step& each : steps) {
      throw_if_interrupted();
      progress.start(each);
      first_results.push_back(file.results.size());
      each.run(sink);
    }
  } catch (const interrupted&) {
    file.context.complete = false;
    io.err << fmt::format("Interrupted: keeping the {} results so far.\n", file.results.size());
  }
  if (shard) {
    first_results.resize(steps.size() + 1, file.results.size());
    for (std::size_t i = 0; i < steps.size(); ++i) shard->steps.at(i).results = first_results[i + 1] - first_results[i];
    file.context.shard = std::move(shard);
  }
  for (const std::string& note : file.context.notes) io.err << wrapped("Note: " + note, "  ");
  return file;
}

}  // namespace kwise::cli
