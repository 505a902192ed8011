// A colour and a marker for each family or table, the same in every chart of a report.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kwise {

struct series_look {
  std::string_view colour;
  std::string_view marker;  ///< as Chart.js names it

  friend bool operator==(const series_look&, const series_look&) = default;
};

class palette {
 public:
  series_look look_of(std::string_view subject);

 private:
  std::vector<std::string> other_subjects_;
};

}  // namespace kwise
