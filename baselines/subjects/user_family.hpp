// The families that a user names for a report or a benchmark, ready to be checked, counted and timed.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/subjects/subject_options.hpp"

namespace kwise {

/// A family that is not in the catalog as it stands. Tables take a value's top bits, so in `counted` and `timed` a
/// range that is no power of two is stretched over 64 bits. Both draw the same function from the same words.
struct user_family {
  /// As it was declared, for the checker.
  std::shared_ptr<const subject> box;
  /// A user's code runs in other processes here. The name is never that of a catalog family or a table.
  family_entry counted;
  /// In this process and unguarded, at two indirect calls a key. A library is loaded by the first draw, so run the keys
  /// through `counted` before that. A program has none.
  std::optional<family_entry> timed;

  [[nodiscard]] const std::string& name() const { return counted.name; }
  /// What a reader of its results should know: that its range is stretched, or that it cannot be timed.
  [[nodiscard]] std::vector<std::string> notes() const;
};

using user_families = std::vector<std::shared_ptr<const user_family>>;

/// As `file_subject`, `program_subject` and `family_subject`.
user_family user_file(const std::string& path, const subject_options& options);
user_family user_program(const std::string& command, const subject_options& options);
user_family user_narrowing(const family_entry& family, const subject_options& options);

struct family_choice {
  std::vector<std::string> listed;  ///< names for the catalog, not yet looked up
  user_families own;

  [[nodiscard]] bool empty() const { return listed.empty() && own.empty(); }
  /// Those of `own` that can be timed.
  [[nodiscard]] user_families timed() const;
};

}  // namespace kwise
