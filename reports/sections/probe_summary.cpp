#include "reports/sections/probe_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "reports/sections/evidence.hpp"
#include "reports/views/text_views.hpp"
#include "reports/views/wrapping.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

std::string summary_label(const std::string& name, const label_value& value) {
  if (!value.is_number()) return value.text();
  return name == "load"    ? fmt::format("{:.4g}", value.number())
         : name == "slots" ? format_size(value.number())
                           : value.text();
}

void add_once(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

}  // namespace

std::string probe_summary(const selection& results) {
  if (results.empty()) return "";
  std::vector<std::string> metrics;
  std::vector<std::string> labels;
  for (const result* each : results) {
    add_once(metrics, each->metric);
    for (const auto& label : each->labels) add_once(labels, label.first);
  }
  std::erase(labels, "experiment");

  std::vector<std::string> shared;
  std::vector<std::string> varying;
  for (const std::string& name : labels) {
    const label_value value = results.first()->label(name);
    if (results.where({{name, value}}).size() == results.size()) {
      shared.push_back(name + ' ' + summary_label(name, value));
    } else {
      varying.push_back(name);
    }
  }

  text_table table{.header = {"metric"}};
  table.header.insert(table.header.end(), varying.begin(), varying.end());
  table.header.insert(table.header.end(), {"measured [interval]", "random function", "against that"});
  std::vector<std::pair<std::string, std::vector<std::string>>> methods;  // each with its metrics
  bool is_resolved = true;
  for (const std::string& metric : metrics) {
    for (const result* each : results.metric(metric)) {
      std::vector<table_cell>& row = table.rows.emplace_back(1, table_cell{metric});
      for (const std::string& name : varying) row.push_back({summary_label(name, each->label(name))});
      row.push_back({format_estimate(*each, 4)});
      row.push_back({each->expected ? format_number(*each->expected, 4) : ""});
      const evidence seen = evidence::against_theory(*each);
      row.push_back(each->expected > 0.0 ? seen.cell() : table_cell{});
      if (each->expected > 0.0 && seen.found() == evidence::outcome::unresolved) is_resolved = false;
      const auto method = std::ranges::find(methods, each->method, &decltype(methods)::value_type::first);
      add_once((method == methods.end() ? methods.emplace_back(each->method, 0) : *method).second, metric);
    }
  }
  std::string text = wrapped(fmt::format("{}", fmt::join(shared, ", "))) + '\n' + fitted_to_terminal(table) + '\n';
  for (const auto& [method, names] : methods)
    text += wrapped(fmt::format("{}: {}.", fmt::join(names, ", "), method), "  ");
  return text + (is_resolved ? "" : "Unresolved means that these draws cannot tell. More --draws would narrow it.\n");
}

}  // namespace kwise
