// The flags that describe FAMILY, for every command that takes a user's own hash.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/subjects/user_family.hpp"
#include "cli/command.hpp"

namespace kwise::cli {

class subject_flags {
 public:
  /// --exec, --key-bits, --out-bits, --range, --seed-words and the rest; not FAMILY itself. They point into this
  /// object.
  std::vector<flag> flags();

  /// --home, which only the commands that fill a table declare. `resolve` and `choose` obey it.
  flag home_flag();

  /// A catalog family, narrowed if the flags say so, or the user's own file or program, which then runs in other
  /// processes: call `hash_batch` on its functions, as each single call is a round trip. Call this before starting
  /// threads. `other_names` are families that the caller handles itself, to be suggested for a misspelt name.
  [[nodiscard]] family_entry resolve(const std::string& name, const std::vector<std::string>& other_names = {}) const;

  /// The same, as a black box. Whatever the flags leave open comes from `defaults`.
  [[nodiscard]] std::shared_ptr<const subject> open(const std::string& name,
                                                    const subject_options& defaults = {}) const;

  /// The values of a repeated --family. The flags describe the user's files or programs; only if there are none do they
  /// narrow the catalog's families. --home applies to all. Any other name is left for the caller to look up.
  [[nodiscard]] family_choice choose(const std::vector<std::string>& values) const;

  [[nodiscard]] subject_options options(const subject_options& defaults = {}) const;
  [[nodiscard]] std::optional<home_end> home() const;
  [[nodiscard]] bool names_a_program() const { return exec_; }
  [[nodiscard]] bool any_given() const;

  /// `name` and the flags that were given, but for --bits, quoted for a shell.
  [[nodiscard]] std::string as_typed(const std::string& name);

 private:
  [[nodiscard]] const family_entry* catalog_family(const std::string& name,
                                                   const std::vector<std::string>& other_names) const;

  bool exec_ = false;
  bool signs_ = false;
  std::optional<std::string> key_bits_, max_key_, key_bytes_, out_bits_, range_, bits_, modulus_;
  std::optional<std::string> seed_words_, seed_bits_, seed_count_, timeout_, home_;
};

}  // namespace kwise::cli
