#include "cli/gate/gate_command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "cli/gate/gate_counts.hpp"
#include "cli/gate/gate_outputs.hpp"
#include "cli/gate/gate_programs.hpp"
#include "reports/gate/compare_files.hpp"
#include "reports/gate/conclusion.hpp"
#include "reports/results/results_json.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

enum class gate_mode : std::uint8_t { counts, files, programs };

/// Only a regular file is looked into, since a pipe can be read just once.
bool holds_a_program(const std::string& path) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return false;
  std::string opening(4, '\0');
  std::ifstream(path, std::ios::binary).read(opening.data(), std::ssize(opening));
  return opening == "\177ELF" || opening.starts_with("#!");
}

named_text read_saved_run(const std::string& path) {
  return {path == "-" ? "standard input" : path, read_text(path, largest_results_file)};
}

gate_mode mode_of_gate(const std::string& base, const std::optional<std::string>& head) {
  const bool base_is_program = holds_a_program(base);
  if (!head) {
    if (base_is_program) throw input_error(fmt::format("{} is a program; give the one to compare with it too", base));
    return gate_mode::counts;
  }
  if (base_is_program == holds_a_program(*head)) return base_is_program ? gate_mode::programs : gate_mode::files;
  const std::string& other = base_is_program ? *head : base;
  if (std::error_code error; other != "-" && !std::filesystem::exists(other, error)) {
    throw input_error(fmt::format("there is no {}; check the path", other));
  }
  throw input_error(fmt::format("{} is a program, but {} is not; give two programs or two results files",
                                base_is_program ? base : *head, other));
}

benchmark_clock parse_benchmark_clock(const std::string& name) {
  const std::array<std::string, 3> names{"declared", "cpu", "real"};
  const auto* const found = std::ranges::find(names, name);
  if (found == names.end()) throw unknown_name("clock", name, names);
  return static_cast<benchmark_clock>(found - names.begin());
}

void warn_of_idle_patterns(gate_outcome& outcome, const gate_rules& rules) {
  for (const threshold_rule& rule : rules.thresholds) {
    const auto is_matched = [&](const change& each) { return rule.pattern && rule.pattern->matches(each.name); };
    if (rule.pattern && std::ranges::none_of(outcome.changes, is_matched)) {
      outcome.warnings.push_back(fmt::format("The pattern '{}' of --threshold matches no name.", rule.pattern->text()));
    }
  }
}

class gate_command final : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"gate", "Fail on a regression: between two programs, two results files, or the counts and their baseline",
            "kwise gate old.json new.json --threshold 10% --markdown gate.md"};
  }

  std::vector<flag> flags() override {
    std::vector<flag> all{
        {"BASE", "", "A Google Benchmark program, a results file, or (alone) a baseline of counts", &base_},
        {"HEAD", "", "The program or file to compare with it", &head_},
        {"--threshold", "[PATTERN=]P", "The change in time that is tolerated (default 5%); may be repeated",
         &thresholds_},
        {"--filter", "PATTERN", "Only the names in which this regular expression is found, or after - is not",
         &filter_},
        {"--clock", "CLOCK", "Which time of Google Benchmark: cpu, real, or declared (the default)", &clock_},
        {"--drift", "P", "For files: how far two runs of equal code may differ (default: estimated, at least 10%)",
         &drift_},
        {"--limit", "RATIO", "For files with under 3 repetitions: the ratio of times that fails (default 2)", &limit_},
        {"--lower-is-better", "PATTERN", "For files: the counters that are better when lower; may be repeated",
         &lower_is_better_},
        {"--higher-is-better", "PATTERN", "For files: the counters that are better when higher", &higher_is_better_},
        {"--strict", "", "Fail on what is inconclusive or skipped too", &is_strict_},
        {"--allow-vanished", "", "Do not fail on a benchmark that only the base has", &allows_vanished_}};
    for (const std::vector<flag>& more : {programs_.flags(), counts_.flags(), outputs_.flags()})
      all.insert(all.end(), more.begin(), more.end());
    return all;
  }

  exit_code run(const common_flags& common, const console& io) override {
    const gate_rules rules = read_rules();
    const gate_mode mode = mode_of_gate(base_, head_);
    refuse_idle_flags(mode, common);
    outputs_.check(std::array{base_, head_.value_or(base_)}, common);

    gate_outcome outcome = outcome_of(mode, rules, common, io);
    warn_of_idle_patterns(outcome, rules);
    outputs_.write(outcome, rules, common, io);
    if (!outcome.complete) return exit_code::interrupted;
    if (status_of(outcome, rules) == gate_status::blind)
      throw input_error("the gate could judge nothing. " +
                        (outcome.remedy.empty() ? "See its notes." : outcome.remedy));
    return passes(outcome, rules) ? exit_code::fine : exit_code::failed;
  }

 private:
  [[nodiscard]] gate_rules read_rules() const {
    gate_rules rules{
        .fails_inconclusive = is_strict_, .allows_vanished = allows_vanished_, .accepts_changes = counts_.updates()};
    if (filter_) rules.filter.emplace(*filter_, "--filter");
    for (const std::string& threshold : thresholds_) rules.thresholds.push_back(parse_threshold_rule(threshold));
    if (clock_) rules.clock = parse_benchmark_clock(*clock_);
    if (drift_) rules.drift = parse_tolerance(*drift_, "--drift");
    if (limit_) rules.limit = parse_ratio_limit(*limit_);
    for (const std::string& pattern : lower_is_better_)
      rules.lower_is_better.emplace_back(pattern, "--lower-is-better");
    for (const std::string& pattern : higher_is_better_)
      rules.higher_is_better.emplace_back(pattern, "--higher-is-better");
    return rules;
  }

  /// One that was given, if any.
  [[nodiscard]] std::string_view flag_for_benchmark_files() const {
    if (!lower_is_better_.empty()) return "--lower-is-better";
    return !higher_is_better_.empty() ? "--higher-is-better" : limit_ ? "--limit" : "";
  }

  /// A flag that did nothing would let its user believe in a gate that is not there.
  void refuse_idle_flags(gate_mode mode, const common_flags& common) {
    constexpr std::array subjects{"a baseline of counts", "two files", "two programs"};
    const auto refuse = [&](bool is_idle, std::string_view name) {
      if (!is_idle) return;
      throw input_error(
          fmt::format("{} does not apply to {}; leave it out", name, subjects.at(static_cast<std::size_t>(mode))));
    };
    refuse(mode == gate_mode::counts && !thresholds_.empty(), "--threshold");
    refuse(mode == gate_mode::counts && clock_, "--clock");
    for (const flag& each : programs_.flags()) refuse(mode != gate_mode::programs && each.was_given(), each.name);
    for (const flag& each : counts_.flags()) refuse(mode != gate_mode::counts && each.was_given(), each.name);
    refuse(mode != gate_mode::files && drift_, "--drift");
    refuse(mode != gate_mode::files && !flag_for_benchmark_files().empty(), flag_for_benchmark_files());
    refuse(mode == gate_mode::files && common.settings.seed != run_settings().seed, "--seed");
    refuse(mode == gate_mode::files && common.settings.level != run_settings().level, "--effort");
  }

  [[nodiscard]] gate_outcome outcome_of(gate_mode mode, const gate_rules& rules, const common_flags& common,
                                        const console& io) const {
    if (mode == gate_mode::programs) return programs_.run(base_, head_.value_or(""), rules, common, io);
    if (mode == gate_mode::counts) return counts_.run(base_, rules, common, io);
    const named_text base = read_saved_run(base_);
    const named_text head = read_saved_run(head_.value_or(""));
    gate_outcome outcome = compare_files(base, head, rules);
    const std::string_view flag = clock_ ? "--clock" : flag_for_benchmark_files();
    if (!flag.empty() && !looks_like_google_benchmark(base.text))
      throw input_error(fmt::format("{} does not apply to kwise's results files; leave it out", flag));
    return outcome;
  }

  std::string base_;
  std::optional<std::string> head_;
  std::vector<std::string> thresholds_;
  std::optional<std::string> filter_;
  std::optional<std::string> clock_;
  std::optional<std::string> drift_;
  std::optional<std::string> limit_;
  std::vector<std::string> lower_is_better_;
  std::vector<std::string> higher_is_better_;
  bool is_strict_ = false;
  bool allows_vanished_ = false;
  gate_programs programs_;
  gate_counts counts_;
  gate_outputs outputs_;
};

}  // namespace

std::unique_ptr<command> make_gate_command() { return std::make_unique<gate_command>(); }

}  // namespace kwise::cli
