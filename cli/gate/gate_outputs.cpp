#include "cli/gate/gate_outputs.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "cli/terminal.hpp"
#include "reports/gate/data_outputs.hpp"
#include "reports/gate/text_outputs.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

struct gate_output_format {
  const char* flag;
  const char* help;
  std::string (*render)(const gate_outcome&, const gate_rules&);
};

constexpr std::array<gate_output_format, 4> gate_output_formats{{
    {"--markdown", "Also write Markdown for a pull request; - is standard output", to_markdown},
    {"--junit", "Also write JUnit XML", to_junit},
    {"--csv", "Also write CSV", to_csv},
    {"--github-benchmark", "Also write the head's values for github-action-benchmark (customSmallerIsBetter)",
     [](const gate_outcome& outcome, const gate_rules&) { return to_github_benchmark(outcome); }},
}};

bool means_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

/// Neither need exist yet.
bool name_one_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code ignored;
  const auto resolved = [&](const auto& path) { return weakly_canonical(absolute(path, ignored), ignored); };
  return equivalent(a, b, ignored) || (!resolved(a).empty() && resolved(a) == resolved(b));
}

void require_writable_output(std::string_view flag, const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::file_status found = status(path, error);
  if (path.filename().empty() || is_directory(found)) {
    throw input_error(fmt::format("{} needs the name of a file, not '{}'", flag, path.string()));
  }
  if (!status_known(found) || (exists(found) && access(path.c_str(), W_OK) != 0)) {
    throw input_error(fmt::format("cannot write {}; give {} another file", path.string(), flag));
  }
  if (!is_other(found)) require_writable_folder(weakly_canonical(absolute(path)).parent_path());
}

}  // namespace

std::vector<flag> gate_outputs::flags() {
  std::vector<flag> declared;
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    declared.push_back({gate_output_formats[i].flag, "FILE", gate_output_formats[i].help, &paths_[i]});
  }
  return declared;
}

void gate_outputs::check(std::span<const std::string> inputs, const common_flags& common) const {
  std::string_view on_standard_output = common.json ? "--json" : "";
  std::vector<std::pair<std::string, std::string>> in_use;
  for (const std::string& input : inputs) in_use.emplace_back(input, "an input");
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    const std::optional<std::string>& path = paths_[i];
    const char* flag = gate_output_formats[i].flag;
    if (!path) continue;
    if (means_standard_output(*path)) {
      if (!on_standard_output.empty()) {
        throw input_error(
            fmt::format("{} and {} both write to standard output; give {} a file", on_standard_output, flag, flag));
      }
      on_standard_output = flag;
      continue;
    }
    for (const auto& [other, use] : in_use) {
      if (name_one_file(*path, other))
        throw input_error(fmt::format("{} {} would overwrite {}; give another file", flag, *path, use));
    }
    require_writable_output(flag, *path);
    if (std::error_code absent; !std::filesystem::is_other(*path, absent))
      in_use.emplace_back(*path, fmt::format("the output of {}", flag));
  }
}

void gate_outputs::write(const gate_outcome& outcome, const gate_rules& rules, const common_flags& common,
                         const console& io) const {
  const bool is_taken = common.json || std::ranges::any_of(paths_, [](const std::optional<std::string>& path) {
                          return path && means_standard_output(*path);
                        });
  std::ostream& for_people = is_taken ? io.err : io.out;
  for_people << to_terminal(outcome, rules, wants_colour(for_people) ? colouring::coloured : colouring::plain);
  if (common.json) io.out << to_json(outcome, rules);
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    const std::optional<std::string>& path = paths_[i];
    if (!path) continue;
    const std::string text = gate_output_formats[i].render(outcome, rules);
    if (means_standard_output(*path)) {
      io.out << text;
    } else {
      write_file(*path, text);
    }
  }
}

}  // namespace kwise::cli
