// The flags --keys, --key-type and --column, for every command that takes keys.
#pragma once

#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "bench/keys/key_set.hpp"
#include "cli/command.hpp"

namespace kwise::cli {

class key_flags {
 public:
  /// The targets point into this object. `purpose` opens the help of --keys.
  std::vector<flag> flags(const std::string& purpose = "The keys");

  /// A source for each value of --keys, which may be repeated or list several with commas; none if it was not given.
  /// Says on `err` how each file was read. Call it once: it may read standard input.
  [[nodiscard]] std::vector<std::shared_ptr<const key_source>> sources(std::ostream& err) const;

  /// The same for a command that takes one key set: null if --keys was not given, and an error if it names several.
  [[nodiscard]] std::shared_ptr<const key_source> source(std::ostream& err) const;

 private:
  std::vector<std::string> keys_;
  std::optional<std::string> type_;
  std::optional<std::string> column_;
};

}  // namespace kwise::cli
