// The families that a user names for a report or a benchmark, ready to be checked, counted and timed.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/subjects/subject_options.hpp"

namespace kwise {

/// A family that is not in the catalog as it stands. If its home is in the top bits, then in `counted` and `timed` a
/// range that is no power of two is stretched over 64 bits. Both draw the same function from the same words.
struct user_family {
  /// As it was declared, for the checker.
  std::shared_ptr<const subject> box;
  /// A user's code runs in other processes here. The name is never that of a catalog family or a table.
  family_entry counted;
  /// In this process and unguarded, at two indirect calls a key. A library is loaded by the first draw, so run the keys
  /// through `counted` before that. A program has none.
  std::optional<family_entry> timed;
  /// One call that takes longer is a hang.
  std::chrono::milliseconds timeout{5000};

  [[nodiscard]] const std::string& name() const { return counted.name; }
  /// What a reader of its results should know: that its range is stretched, or that it cannot be timed.
  [[nodiscard]] std::vector<std::string> notes() const;
};

using user_families = std::vector<std::shared_ptr<const user_family>>;

/// As `file_subject`, `program_subject` and `family_subject`. Without a `home`, a catalog family keeps its own.
user_family user_file(const std::string& path, const subject_options& options, std::optional<home_end> home = {});
user_family user_program(const std::string& command, const subject_options& options, std::optional<home_end> home = {});
user_family user_narrowing(const family_entry& family, const subject_options& options,
                           std::optional<home_end> home = {});

/// `family` with its home at that end. If that is where it was, it also keeps the bits that it skips.
family_entry with_home(family_entry family, std::optional<home_end> home);

struct family_choice {
  std::vector<std::string> listed;  ///< names for the catalog, not yet looked up
  user_families own;

  [[nodiscard]] bool empty() const { return listed.empty() && own.empty(); }
  /// Those of `own` that can be timed.
  [[nodiscard]] user_families timed() const;
};

}  // namespace kwise
