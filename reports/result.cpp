#include "reports/result.hpp"

#include <fmt/format.h>

#include <limits>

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

}  // namespace kwise
