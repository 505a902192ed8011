// Where `kwise report` writes. Results may have taken half an hour, so none that are there already are lost.
#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "reports/results/result.hpp"
#include "reports/views/document.hpp"

namespace kwise::cli {

class report_folder {
 public:
  /// Throws `input_error` unless files can be written there. `inputs` are never overwritten.
  report_folder(std::filesystem::path folder, std::vector<std::string> inputs);

  /// As results.json, keeping what that held as results.previous.json. It takes another name, which it says on `err`,
  /// where that would replace an input or another shard.
  void write_results(const results_file& file, std::ostream& err) const;

  /// index.html, summary.md and details.md. Returns the absolute path of the first.
  [[nodiscard]] std::filesystem::path write_pages(const document& report) const;

 private:
  [[nodiscard]] bool is_input(const std::filesystem::path& path) const;

  std::filesystem::path folder_;
  std::vector<std::string> inputs_;
};

}  // namespace kwise::cli
