// A function that is reached as a library's is: by a plain pointer, with its seed as an argument.
//
// In an `any_function` that makes two indirect calls for each key. A user's hash cannot be called in fewer, so the
// catalog's families are wrapped in this same class whenever they are timed beside one.
#pragma once

#include <kwise/families/string_hash.hpp>
#include <memory>
#include <optional>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/subjects/loaded_library.hpp"

namespace kwise {
namespace detail {

struct pointer_function {
  exported_hashes hashes;
  std::shared_ptr<const std::uint64_t> seed;
  family_spec declared;
  std::optional<string_hash> to_key;  ///< for strings, if `hashes` has nothing for them

  [[nodiscard]] family_spec spec() const { return declared; }

  std::uint64_t operator()(std::uint64_t key) const {
    return hashes.on_integers != nullptr ? hashes.on_integers(seed.get(), key)
                                         : hashes.on_bytes(seed.get(), &key, sizeof key);
  }

  std::uint64_t operator()(std::string_view bytes) const {
    if (hashes.on_bytes != nullptr) return hashes.on_bytes(seed.get(), bytes.data(), bytes.size());
    if (!to_key) throw std::domain_error("this function takes integer keys only");
    return hashes.on_integers(seed.get(), (*to_key)(bytes));
  }
};

/// The function that the catalog's `family` draws from `words`.
pointer_function draw_pointer_function(std::string_view family, word_stream& words);

}  // namespace detail

/// A catalog family whose functions are called as a user's own are. It lasts as long as the program.
const family_entry& behind_pointer(const family_entry& listed);

}  // namespace kwise
