#include "bench/gate/benchmark_program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "bench/gate/listing.hpp"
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
  bool used_threads = false;
};

program_run run_to_end(const std::vector<std::string>& command, double patience_seconds) {
  using std::chrono::steady_clock;
  const steady_clock::time_point start = steady_clock::now();
  program_run run;
  // A release that has no such setting ignores the variable, where it would refuse the flag.
  detail::child_process child(command, {"BENCHMARK_MIN_WARMUP_TIME=1e-9", "BENCHMARK_DRY_RUN=false"});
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
  run.used_threads = child.shared_its_work();
  run.seconds = std::chrono::duration<double>(steady_clock::now() - start).count();
  return run;
}

void refuse_overridden_arguments(std::span<const std::string> arguments) {
  constexpr auto replacements = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"--benchmark_min_time", "give --min-time"},
       {"--benchmark_repetitions", "it repeats as often as --budget allows"},
       {"--benchmark_out", "give --json or --csv"},
       {"--benchmark_format", "give --json or --csv"},
       {"--benchmark_dry_run", "leave it out"},
       {"--benchmark_list_tests", "leave it out"}});
  for (const std::string& argument : arguments) {
    for (const auto& [flag, fix] : replacements) {
      if (argument.starts_with(flag))
        throw input_error(fmt::format("the gate sets {} itself, so --program-arg cannot; {}", flag, fix));
    }
  }
}

/// `seconds` is left as the time that was measured, with the shorter runs that led up to it.
trial trial_of(const benchmark_runs& runs, bool drops_first) {
  if (runs.error) return {.status = trial_status::refused, .message = *runs.error};
  if (runs.skipped) return {.status = trial_status::skipped, .message = *runs.skipped};
  if (!runs.typical_nanoseconds) return {.status = trial_status::untimed};
  const auto time_in = [&](repeated_values times) {
    if (drops_first && times.values.size() > 1) times.values.erase(times.values.begin());
    return times.typical();
  };
  const double iterations = runs.iterations.value_or(1) * static_cast<double>(runs.times.count);
  return {.status = trial_status::timed,
          .nanoseconds = *time_in(runs.times),
          .seconds = 1.5e-9 * iterations * runs.wall_times.typical().value_or(*runs.typical_nanoseconds),
          .wall_nanoseconds = time_in(runs.wall_times)};
}

/// The results do not say where the time outside the measurements went, so that is shared equally.
void share_out(double seconds, std::span<trial> trials) {
  double measured = 0;
  for (const trial& each : trials) measured += each.seconds;
  for (trial& each : trials) {
    each.seconds = measured > seconds ? each.seconds * seconds / measured
                                      : each.seconds + (seconds - measured) / static_cast<double>(trials.size());
  }
}

}  // namespace

benchmark_program::benchmark_program(const std::filesystem::path& path, program_settings settings)
    : path_(std::filesystem::absolute(path)), settings_(std::move(settings)) {
  refuse_overridden_arguments(settings_.arguments);
  constexpr std::string_view filter_flag = "--benchmark_filter=";
  std::string filter = ".";
  for (const std::string& argument : settings_.arguments) {
    if (argument.starts_with(filter_flag)) filter = argument.substr(filter_flag.size());
  }
  std::map<std::string, int> times_seen;
  for (const std::string& name : names_in_listing(list(filter), [this](const auto& other) { return list(other); })) {
    const int occurrence = ++times_seen[name];
    names_.push_back(occurrence == 1 ? name : fmt::format("{} #{}", name, occurrence));
    registered_names_[names_.back()] = name;
  }
  if (!names_.empty()) return;
  throw input_error(fmt::format("{} --benchmark_list_tests printed no names; {}", path.string(),
                                filter == "." ? "give a Google Benchmark program" : "widen --benchmark_filter"));
}

std::vector<std::string> benchmark_program::command(std::vector<std::string> flags) const {
  std::vector<std::string> words{path_.string()};
  words.insert(words.end(), settings_.arguments.begin(), settings_.arguments.end());
  words.insert(words.end(), std::make_move_iterator(flags.begin()), std::make_move_iterator(flags.end()));
  words.emplace_back("--benchmark_format=console");
  return words;
}

std::string benchmark_program::list(const std::string& filter) {
  program_run listing =
      run_to_end(command({"--benchmark_list_tests=true", "--benchmark_filter=" + filter}), settings_.patience_seconds);
  if (!listing.ended) {
    throw input_error(
        fmt::format("{} had not listed its benchmarks after {:.0f} s. If its set-up takes that long, give --budget "
                    "{:.0f}m or more: "
                    "the gate starts it at least 11 times, and waits a quarter of the budget for each",
                    path_.string(), settings_.patience_seconds, std::ceil(settings_.patience_seconds)));
  }
  // A program may take it for an error that nothing matches.
  if (listing.failure && !startup_seconds_) {
    throw input_error(
        fmt::format("{} --benchmark_list_tests {}; give a Google Benchmark program, and any arguments of its own with "
                    "--program-arg",
                    path_.string(), *listing.failure));
  }
  startup_seconds_ = std::min(startup_seconds_.value_or(listing.seconds), listing.seconds);
  return std::move(listing.output);
}

bool benchmark_program::can_warm_up() const {
  if (!can_warm_up_) {
    // Where the program has a help of its own, it is taken to be new enough.
    const std::string help =
        run_to_end(command({"--benchmark_list_tests=true", "--help"}), settings_.patience_seconds).output;
    can_warm_up_ = help.find("--benchmark_min_time") == std::string::npos || help.find("warmup") != std::string::npos;
  }
  return *can_warm_up_;
}

process_run benchmark_program::run(std::span<const std::string> names, double min_seconds) const {
  // Standard output will not do for the JSON, as the program may print there too.
  const std::filesystem::path json = folder_.path() / "trial.json";
  std::filesystem::remove(json);
  std::vector<std::string> registered;
  for (const std::string& name : names) {
    registered.push_back(registered_names_.at(name));
    if (first_call_seconds_.contains(name)) min_seconds = std::max(min_seconds, 2 * first_call_seconds_[name]);
  }
  const bool drops_first = !can_warm_up_.value_or(true);
  const program_run ran =
      run_to_end(command({"--benchmark_list_tests=false", "--benchmark_filter=" + exact_filter(registered),
                          fmt::format("--benchmark_min_time={}", min_seconds),
                          fmt::format("--benchmark_repetitions={}", drops_first ? 2 : 1),
                          "--benchmark_report_aggregates_only=false", "--benchmark_out=" + json.string(),
                          "--benchmark_out_format=json"}),
                 settings_.patience_seconds);
  process_run process{std::vector<trial>(names.size()), ran.seconds, ran.used_threads};
  if (!ran.ended) {
    std::ranges::fill(process.trials, trial{.status = trial_status::stopped});
  } else if (!std::filesystem::exists(json) && !ran.failure) {
    throw input_error(
        fmt::format("{} ignored --benchmark_out; give a Google Benchmark program that hands its arguments "
                    "to benchmark::Initialize",
                    path_.string()));
  } else if (ran.failure) {
    std::ranges::fill(process.trials, trial{.status = trial_status::broken, .message = *ran.failure});
  } else if (const std::string text = read_bytes(json, most_program_output); !text.empty()) {
    const benchmark_file file = parse_google_benchmark(text, "the JSON from " + path_.string(), settings_.clock);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto runs = std::ranges::find(file.benchmarks, names[i], &benchmark_runs::name);
      if (runs == file.benchmarks.end()) continue;
      // Releases before 1.7 cannot warm up, and report a first call that outlasts the minimum time. A second
      // repetition shows that, and a longer minimum gets past it.
      if (runs->iterations == 1 && !drops_first && !can_warm_up()) return run(names, min_seconds);
      const std::vector<double>& times = runs->times.values;
      if (drops_first && runs->iterations == 1 && times.size() > 1 && times[0] > 4 * times[1] &&
          first_call_seconds_.emplace(names[i], 1e-9 * times[0]).second) {
        return run(names, min_seconds);
      }
      process.trials[i] = trial_of(*runs, drops_first);
    }
  }
  share_out(std::max(ran.seconds - *startup_seconds_, 0.0), process.trials);
  return process;
}

benchmark_set benchmark_program::benchmarks() const {
  return {names_, [this](std::span<const std::string> names, double min_seconds) { return run(names, min_seconds); },
          *startup_seconds_};
}

}  // namespace kwise
