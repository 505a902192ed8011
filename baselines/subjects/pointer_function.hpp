// A function that is reached as a library's is: by a plain pointer, with its seed as an argument.
//
// In an `any_function` that makes two indirect calls for each key. A user's hash cannot be called in fewer, so the
// catalog's families are wrapped in this same class whenever they are timed beside one.
#pragma once

#include <kwise/families/string_hash.hpp>
#include <memory>
#include <optional>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/subjects/call_watch.hpp"
#include "baselines/subjects/loaded_library.hpp"

namespace kwise {
namespace detail {

struct pointer_function {
  exported_hashes hashes;
  std::shared_ptr<const std::uint64_t> seed;
  family_spec declared;
  std::optional<string_hash> to_key;  ///< for strings, if `hashes` has nothing for them
  unsigned dropped_bits = 0;          ///< at the low end of what `hashes` return
  std::uint64_t kept_bits = low_mask(64);

  [[nodiscard]] family_spec spec() const { return declared; }

  std::uint64_t operator()(std::uint64_t key) const {
    const watched_call watch;
    if (hashes.on_integers != nullptr) return kept(hashes.on_integers(seed.get(), key));
    if (hashes.wide_on_integers != nullptr) return kept(hashes.wide_on_integers(seed.get(), key));
    return of_bytes({reinterpret_cast<const char*>(&key), sizeof key});
  }

  std::uint64_t operator()(std::string_view bytes) const {
    if (!hashes.takes_bytes()) {
      if (!to_key) throw std::domain_error("this function takes integer keys only");
      return (*this)((*to_key)(bytes));
    }
    const watched_call watch;
    return of_bytes(bytes);
  }

 private:
  template <class Value>
  [[nodiscard]] std::uint64_t kept(Value value) const {
    return low_word(value >> dropped_bits) & kept_bits;
  }

  [[nodiscard]] std::uint64_t of_bytes(std::string_view bytes) const {
    return hashes.on_bytes != nullptr ? kept(hashes.on_bytes(seed.get(), bytes.data(), bytes.size()))
                                      : kept(hashes.wide_on_bytes(seed.get(), bytes.data(), bytes.size()));
  }
};

/// The function that the catalog's `family` draws from `words`.
pointer_function draw_pointer_function(std::string_view family, word_stream& words);

}  // namespace detail

/// A catalog family whose functions are called as a user's own are. It lasts as long as the program.
const family_entry& behind_pointer(const family_entry& listed);

}  // namespace kwise
