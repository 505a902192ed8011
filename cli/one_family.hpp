// FAMILY, for a command that fills a table under just one.
#pragma once

#include "cli/subject_flags.hpp"

namespace kwise::cli {

struct one_family {
  family_entry counted;
  std::shared_ptr<const user_family> own;  ///< null for a family of the catalog as it stands
};

/// As `bench` and `report` take it, so a range that is no power of two is stretched over the slots. `other_names` are
/// suggested for a misspelt name.
one_family choose_one(const subject_flags& flags, const std::string& name,
                      const std::vector<std::string>& other_names = {});

}  // namespace kwise::cli
