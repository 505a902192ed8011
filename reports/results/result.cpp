#include "reports/results/result.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "support/numbers.hpp"

namespace kwise {

double label_value::number() const {
  return is_number() ? std::get<double>(value_) : std::numeric_limits<double>::quiet_NaN();
}

std::string label_value::text() const {
  return is_number() ? fmt::format("{}", std::get<double>(value_)) : std::get<std::string>(value_);
}

label_set with_labels(label_set labels, const label_set& more) {
  for (const auto& [name, value] : more) labels[name] = value;
  return labels;
}

label_value result::label(std::string_view name) const {
  const auto found = labels.find(name);
  return found == labels.end() ? label_value() : found->second;
}

std::string format_estimate(const result& record, int digits) {
  const bool is_whole_count = !record.bounds && record.value == std::floor(record.value);
  std::string text = record.caveat == result_caveat::none ? "" : "≥ ";
  text += format_number(record.value, is_whole_count ? 1 : digits);
  if (record.bounds) {
    text +=
        fmt::format(" [{}, {}]", format_number(record.bounds->low, digits), format_number(record.bounds->high, digits));
  }
  return text;
}

}  // namespace kwise
