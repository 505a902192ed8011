// Runs LLVM's form of a hash on an unknown seed and key. Its source is the only one that includes LLVM's headers.
#pragma once

#include <memory>
#include <string>

#include "props/read/graph/graph.hpp"
#include "props/read/lift/request.hpp"

namespace kwise::read {

/// Both functions throw `unreadable`.
class bitcode_module {
 public:
  explicit bitcode_module(const std::string& bitcode);
  ~bitcode_module();

  [[nodiscard]] graph lift(const lift_request& request) const;

 private:
  struct parsed;
  std::unique_ptr<parsed> parsed_;
};

}  // namespace kwise::read
