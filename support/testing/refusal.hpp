#pragma once

#include <functional>
#include <string>

#include "support/input_error.hpp"

namespace kwise {

/// The message of the `input_error` that `action` throws, or "accepted".
inline std::string refusal_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const input_error& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace kwise
