// The keys of an experiment: made by a generator, or read from a file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/word_stream.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/input_error.hpp"

namespace kwise {

/// Distinct keys to store, and as many other distinct keys of the same sort to search for in vain.
template <class Key>
struct key_set {
  std::vector<Key> stored;
  std::vector<Key> absent;
};

using integer_keys = key_set<std::uint64_t>;
using string_keys = key_set<std::string>;
using any_keys = std::variant<integer_keys, string_keys>;

/// Distinct keys, with no absent ones beside them.
using key_list = std::variant<std::vector<std::uint64_t>, std::vector<std::string>>;

class key_source {
 public:
  virtual ~key_source() = default;

  /// As results are labelled: "dense", "stride:4096", or a file's name.
  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual bool has_strings() const = 0;

  /// How many keys a file or a real key set holds; nothing for a generator.
  [[nodiscard]] virtual std::optional<std::size_t> size() const = 0;

  /// `count` keys, none above `max_key`. Random keys are drawn within that domain. Throws `input_error` if the source
  /// has too few, or if its keys lie outside.
  [[nodiscard]] virtual any_keys take(std::size_t count, std::uint64_t max_key, word_stream words) const = 0;

  /// The stored keys of `take`, for a caller that needs no absent ones.
  [[nodiscard]] virtual key_list take_stored(std::size_t count, std::uint64_t max_key, word_stream words) const;

  /// Throws what `take` would for keys that are too few or outside the domain, without making them if it can.
  virtual void require_fit(std::size_t count, std::uint64_t max_key, word_stream words) const;
};

/// Throws `input_error`, naming `source`, for a key above `max_key`.
void require_in_domain(std::string_view source, std::span<const std::uint64_t> keys, std::uint64_t max_key);

struct key_generator_entry {
  std::string name;  ///< "stride:N"
  std::string summary;
};

std::vector<key_generator_entry> key_generators();

/// Whether `name` is meant for `generated_keys`, even if with a bad parameter.
bool names_generated_keys(std::string_view name);

/// A generator, or one of the real key sets "words" and "macs". Throws `input_error` for any other name, and for a real
/// key set whose package is not installed.
std::shared_ptr<const key_source> generated_keys(std::string_view name);

}  // namespace kwise
