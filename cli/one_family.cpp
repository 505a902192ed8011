#include "cli/one_family.hpp"

#include "support/input_error.hpp"

namespace kwise::cli {

one_family choose_one(const subject_flags& flags, const std::string& name,
                      const std::vector<std::string>& other_names) {
  const family_choice choice = flags.choose({name});
  if (choice.listed.size() + choice.own.size() != 1) throw input_error("this command takes one FAMILY; name only one");
  if (choice.own.empty()) return {flags.resolve(choice.listed[0], other_names)};
  return {choice.own[0]->counted, choice.own[0]};
}

}  // namespace kwise::cli
