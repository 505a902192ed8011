// The runs in a file of Google Benchmark, whatever its format, each as the JSON document that it could have been.
#pragma once

#include <nlohmann/json.hpp>
#include <string_view>
#include <vector>

namespace kwise::detail {

bool has_benchmark_csv_header(std::string_view text);

/// At least one, each with an array "benchmarks". What the program printed around them is passed over. Strings are as
/// `take_strict_json` leaves them. Throws `input_error`, naming `source`.
std::vector<nlohmann::json> benchmark_documents(std::string_view text, std::string_view source);

}  // namespace kwise::detail
