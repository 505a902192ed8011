// A source file in the hands of kwise-read, the one program that needs LLVM.
#pragma once

#include <filesystem>

#include "props/read/graph/graph.hpp"
#include "props/read/lift/request.hpp"
#include "support/child_process.hpp"

namespace kwise::read {

/// Both functions throw `unreadable`.
class lifted_source {
 public:
  /// The program is $KWISE_READER, or else kwise-read beside this one or in PATH.
  explicit lifted_source(const std::filesystem::path& source);

  graph lift(const lift_request& request);

 private:
  kwise::detail::child_process reader_;
  std::string lasting_failure_;
};

}  // namespace kwise::read
