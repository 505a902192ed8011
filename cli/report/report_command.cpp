#include "cli/report/report_command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cli/report/report_flags.hpp"
#include "cli/report/report_folder.hpp"
#include "cli/run_plan.hpp"
#include "cli/shard_flag.hpp"
#include "reports/gate/compare_files.hpp"
#include "reports/gate/compare_results.hpp"
#include "reports/gate/data_outputs.hpp"
#include "reports/gate/side_by_side.hpp"
#include "reports/results/merge.hpp"
#include "reports/results/results_json.hpp"
#include "reports/results/shard_merge.hpp"
#include "reports/sections/report.hpp"
#include "reports/views/text_views.hpp"
#include "reports/views/wrapping.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

/// A report's folder stands for its results.
std::string results_path_of(const std::string& argument) {
  std::error_code is_no_folder;
  if (!std::filesystem::is_directory(argument, is_no_folder)) return argument;
  return std::filesystem::path(argument) / "results.json";
}

/// With --json, standard output is for that alone.
std::ostream& stream_for_people(const common_flags& common, const console& io) { return common.json ? io.err : io.out; }

void show_pages(const document& report, const report_folder& folder, std::ostream& text) {
  const std::filesystem::path page = folder.write_pages(report);
  text << opening_of(report) << "\nThe report is in " << printable(page.string()) << '\n';
}

void show_results(const results_file& file, const std::vector<std::string>& gaps, const report_folder& folder,
                  const common_flags& common, const console& io) {
  folder.write_results(file, io.err);
  document report = compose_report(file);
  report.warnings.insert(report.warnings.end(), gaps.begin(), gaps.end());
  std::ostream& text = stream_for_people(common, io);
  if (file.context.shard && file.context.shard->count > 1) {
    // A finding from a part of a run could mislead, without the warning that the page has.
    text << "This shard is in " << printable(folder.write_pages(report).parent_path().string())
         << "\nTo merge it, give every shard's folder to 'kwise report'.\n";
  } else {
    show_pages(report, folder, text);
  }
  for (const std::string& gap : gaps) io.err << wrapped("Warning: " + gap, "  ");
  if (common.json) io.out << to_json(file);
}

class report_command : public command {
 public:
  [[nodiscard]] command_help help() const override {
    return {"report", "Measure everything, or merge or compare results files, and write a report",
            "kwise report --effort quick --out my-report"};
  }

  std::vector<flag> flags() override {
    std::vector<flag> declared{
        {"RESULTS", "FILE", "Results files or shards to merge, or OLD and NEW to compare; with none, kwise measures",
         &inputs_},
        {"--out", "DIR", "Where the page, its summary and the results go (default kwise-report)", &folder_}};
    for (flag& each : shard_.after(help().name, subjects_.flags())) declared.push_back(std::move(each));
    return declared;
  }

  exit_code run(const common_flags& common, const console& io) override {
    if (inputs_.empty()) return measure(common, io);
    subjects_.require_none_given();
    if (shard_.choice()) throw input_error("--shard splits a measurement; to merge the shards, give only their files");
    std::ranges::transform(inputs_, inputs_.begin(), results_path_of);
    report_on_files(common, io);
    return exit_code::fine;
  }

 private:
  [[nodiscard]] report_folder open_folder() const {
    std::filesystem::path usual = "kwise-report";
    // The jobs of an array often share a working directory.
    if (const auto shard = shard_.choice()) usual /= fmt::format("shard-{}-of-{}", shard->index, shard->count);
    return {folder_.value_or(usual), inputs_};
  }

  exit_code measure(const common_flags& common, const console& io) {
    const plan steps = subjects_.steps(common.settings, io.err);
    const report_folder folder = open_folder();
    const results_file file = shard_.run(steps, common.settings, io);
    show_results(file, {}, folder, common, io);
    return exit_code_of(file);
  }

  void report_on_files(const common_flags& common, const console& io) const {
    std::vector<named_text> texts;
    texts.reserve(inputs_.size());
    for (const std::string& path : inputs_) texts.push_back({path, read_text(path, largest_results_file)});
    if (const auto foreign = std::ranges::find_if(texts, looks_like_google_benchmark, &named_text::text);
        foreign != texts.end()) {
      if (texts.size() != 2) {
        throw input_error(fmt::format("{} is from Google Benchmark, whose files can only be compared; give OLD and NEW",
                                      foreign->name));
      }
      const gate_outcome outcome = compare_files(texts[0], texts[1], {});
      return compare(outcome, compose_comparison(outcome), common, io);
    }
    std::vector<named_results> parts;
    parts.reserve(texts.size());
    for (const named_text& each : texts) parts.push_back({each.name, parse_results(each.text, each.name)});
    if (parts.size() != 2 || !measure_the_same(parts[0].file, parts[1].file)) return merge(parts, common, io);
    compare(compare_results(parts[0], parts[1], {}), compose_comparison(parts[0], parts[1]), common, io);
  }

  /// A comparison has no results of its own, so any results.json in the folder stays.
  void compare(const gate_outcome& outcome, const document& page, const common_flags& common, const console& io) const {
    const report_folder folder = open_folder();
    io.err << printable(
                  fmt::format("{} and {} measure the same things, so they are shown side by side, as old and new.",
                              inputs_[0], inputs_[1]))
           << '\n';
    show_pages(page, folder, stream_for_people(common, io));
    if (common.json) io.out << to_json(outcome, {});
  }

  void merge(const std::vector<named_results>& parts, const common_flags& common, const console& io) const {
    const results_file file = merge_results(parts);
    const report_folder folder = open_folder();
    if (parts.size() > 1) {
      const bool are_shards =
          std::ranges::all_of(parts, [](const named_results& part) { return part.file.context.shard.has_value(); });
      const std::size_t machines = file.context.machines.size();
      io.err << fmt::format("Merged {} {} into one report{}.\n", parts.size(), are_shards ? "shards" : "files",
                            machines == 0 ? "" : fmt::format(", keeping the times of {} machines apart", machines));
    }
    show_results(file, shard_gaps(parts), folder, common, io);
  }

  std::vector<std::string> inputs_;
  std::optional<std::string> folder_;
  report_flags subjects_;
  shard_flag shard_;
};

}  // namespace

std::unique_ptr<command> make_report_command() { return std::make_unique<report_command>(); }

}  // namespace kwise::cli
