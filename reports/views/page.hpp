#pragma once

#include <string>

#include "reports/views/document.hpp"

namespace kwise {

/// One self-contained page, which loads nothing. Without scripts it still shows every finding and number.
std::string to_html(const document& report);

}  // namespace kwise
