#include "bench/gate/benchmark_program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <sstream>

#include "reports/gate/google_benchmark.hpp"
#include "reports/results/recording.hpp"
#include "support/child_process.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

constexpr std::size_t most_program_output = std::size_t{16} << 20;

struct program_run {
  bool ended = false;
  std::optional<std::string> failure;
  std::string output;
  double seconds = 0;
};

program_run run_to_end(const std::vector<std::string>& command, double patience_seconds) {
  using std::chrono::steady_clock;
  const steady_clock::time_point start = steady_clock::now();
  program_run run;
  detail::child_process child(command);
  child.lift_memory_limit();
  const auto keep_output = [&](std::string_view text) {
    if (run.output.size() < most_program_output) run.output += text;
    return false;
  };
  const auto no_progress = [] {
    throw_if_interrupted();
    return std::uint64_t{0};
  };
  const auto patience = std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(patience_seconds));
  run.ended = child.exchange({}, keep_output, no_progress, patience) == detail::exchange_outcome::ended;
  if (run.ended && !child.finish()) {
    // The last line is where an assertion or an exception is reported.
    const std::string words = child.last_words();
    run.failure = child.ending() + (words.empty() ? "" : ": " + words.substr(words.rfind('\n') + 1));
  }
  run.seconds = std::chrono::duration<double>(steady_clock::now() - start).count();
  return run;
}

/// The POSIX extended expression that matches `name` alone.
std::string exact_filter(std::string_view name) {
  constexpr std::string_view special = ".[\\()*+?{|^$";
  std::string filter = "^";
  for (const char letter : name) {
    if (special.find(letter) != std::string_view::npos) filter += '\\';
    filter += letter;
  }
  return filter + '$';
}

trial trial_of(const benchmark_runs& runs) {
  if (runs.error) return {.status = trial_status::broken, .message = *runs.error};
  if (runs.skipped) return {.status = trial_status::skipped, .message = *runs.skipped};
  if (!runs.typical_nanoseconds) return {.status = trial_status::untimed};
  return {.status = trial_status::timed, .nanoseconds = *runs.typical_nanoseconds};
}

}  // namespace

benchmark_program::benchmark_program(const std::filesystem::path& path, program_settings settings)
    : path_(std::filesystem::absolute(path)), settings_(std::move(settings)) {
  const program_run listing =
      run_to_end(command({"--benchmark_list_tests=true", "--benchmark_filter=."}), settings_.patience_seconds);
  std::map<std::string, int> times_seen;
  std::istringstream lines(listing.output);
  for (std::string line; std::getline(lines, line);) {
    if (line.empty()) continue;
    const int occurrence = ++times_seen[line];
    names_.push_back(occurrence == 1 ? line : fmt::format("{} #{}", line, occurrence));
    registered_names_[names_.back()] = line;
  }
  if (listing.ended && !listing.failure && !names_.empty()) return;
  throw input_error(fmt::format(
      "{} --benchmark_list_tests {}; give a Google Benchmark program, and any arguments of its own with --program-arg",
      path.string(),
      listing.ended ? listing.failure.value_or("printed no names")
                    : fmt::format("did not end in {:.0f} s", settings_.patience_seconds)));
}

std::vector<std::string> benchmark_program::command(std::vector<std::string> flags) const {
  std::vector<std::string> words{path_.string()};
  words.insert(words.end(), settings_.arguments.begin(), settings_.arguments.end());
  words.insert(words.end(), std::make_move_iterator(flags.begin()), std::make_move_iterator(flags.end()));
  return words;
}

trial benchmark_program::run(const std::string& name, double min_seconds) const {
  // Standard output will not do for the JSON, as the program may print there too.
  const std::filesystem::path json = folder_.path() / "trial.json";
  std::filesystem::remove(json);
  const program_run ran = run_to_end(
      command({"--benchmark_list_tests=false", "--benchmark_filter=" + exact_filter(registered_names_.at(name)),
               fmt::format("--benchmark_min_time={}", min_seconds), "--benchmark_repetitions=1",
               "--benchmark_out=" + json.string(), "--benchmark_out_format=json"}),
      settings_.patience_seconds);
  trial result{.status = trial_status::absent};
  if (!ran.ended) {
    result.status = trial_status::stopped;
  } else if (ran.failure) {
    result = {.status = trial_status::broken, .message = *ran.failure};
  } else if (!std::filesystem::exists(json)) {
    throw input_error(
        fmt::format("{} ignored --benchmark_out; give a Google Benchmark program that hands its arguments "
                    "to benchmark::Initialize",
                    path_.string()));
  } else if (const std::string text = read_bytes(json, most_program_output); !text.empty()) {
    const benchmark_file file = parse_google_benchmark(text, "the JSON from " + path_.string(), settings_.clock);
    const auto runs = std::ranges::find(file.benchmarks, name, &benchmark_runs::name);
    result = runs != file.benchmarks.end() ? trial_of(*runs)
                                           : trial{.status = trial_status::broken,
                                                   .message = "it is listed, but is not in the program's results"};
  }
  result.seconds = ran.seconds;
  return result;
}

}  // namespace kwise
