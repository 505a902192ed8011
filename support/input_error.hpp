#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace kwise {

/// Bad usage or bad input: exit code 2. The message names the cause and the fix.
class input_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// "unknown family 'ploy5'; did you mean 'poly5'? The choices are ..."
input_error unknown_name(std::string_view kind, std::string_view name, std::span<const std::string> known);

}  // namespace kwise
