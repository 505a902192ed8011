#include "cli/report/report_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "reports/results/results_json.hpp"
#include "reports/views/page.hpp"
#include "reports/views/text_views.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

std::optional<std::string> content_if_present(const std::filesystem::path& path) {
  if (!std::filesystem::is_regular_file(path)) return std::nullopt;
  return read_bytes(path, std::filesystem::file_size(path));
}

std::optional<results_file> results_if_readable(const std::string& bytes) {
  try {
    return parse_results(decode_text(bytes, ""), "");
  } catch (const input_error&) {
    return std::nullopt;
  }
}

}  // namespace

report_folder::report_folder(std::filesystem::path folder, std::vector<std::string> inputs)
    : folder_(std::move(folder)), inputs_(std::move(inputs)) {
  for (const char* page : {"index.html", "summary.md", "details.md"}) {
    if (is_input(folder_ / page)) {
      throw input_error(
          fmt::format("the report would overwrite its input {}; choose another --out", (folder_ / page).string()));
    }
  }
  require_writable_folder(folder_);
}

bool report_folder::is_input(const std::filesystem::path& path) const {
  return std::ranges::any_of(inputs_, [&](const std::string& input) {
    std::error_code is_absent;
    return std::filesystem::equivalent(input == "-" ? "/dev/stdin" : input, path, is_absent);
  });
}

void report_folder::write_results(const results_file& file, std::ostream& err) const {
  const std::string json = to_json(file);
  const std::filesystem::path usual = folder_ / "results.json";
  const std::filesystem::path kept = folder_ / "results.previous.json";
  const std::optional<std::string> previous = content_if_present(usual);
  if (!previous) return write_file(usual, json);
  const std::optional<results_file> earlier = results_if_readable(*previous);
  if (*previous == json || earlier == file) return;

  const std::optional<shard_record>& shard = file.context.shard;
  const bool holds_another_shard =
      shard && earlier && earlier->context.shard && earlier->context.shard->index != shard->index;
  if (!holds_another_shard && !is_input(usual) && !is_input(kept)) {
    write_file(kept, *previous);
    return write_file(usual, json);
  }
  const std::string stem = shard ? fmt::format("shard-{}-of-{}", shard->index, shard->count) : "merged";
  std::filesystem::path other = folder_ / (stem + ".json");
  for (int number = 2; content_if_present(other).value_or(json) != json; ++number) {
    other = folder_ / fmt::format("{}.{}.json", stem, number);
  }
  if (!is_input(other)) write_file(other, json);
  err << printable(fmt::format("The results are in {}, so as not to replace {}.", other.string(),
                               holds_another_shard ? "another shard" : "an input"))
      << '\n';
}

std::filesystem::path report_folder::write_pages(const document& report) const {
  write_file(folder_ / "index.html", to_html(report));
  write_file(folder_ / "summary.md", to_summary(report, "details.md"));
  write_file(folder_ / "details.md", to_markdown(report));
  return std::filesystem::absolute(folder_ / "index.html");
}

}  // namespace kwise::cli
