// Adds your own map to a kwise command (link to kwise::command) or to the dictionary properties (kwise::properties).
//
//   #include <kwise/register_table.hpp>
//
//   const kwise::table_registration mine("mine", "my_map, with its own hash",
//                                        [] { return my_map<std::uint64_t, std::uint64_t>(); },
//                                        [] { return my_map<std::string, std::uint64_t>(); });
//
// With it come `counting_allocator`, `drawn_hash`, `position_bits` and `large_value`. The other names that it brings
// in, beyond the library's, are internal.
#pragma once

#include <concepts>
#include <cstdint>
#include <kwise/dictionary.hpp>
#include <kwise/word_stream.hpp>
#include <list>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include "baselines/peers/drawn_hash.hpp"
#include "bench/timing/registered_tables.hpp"
#include "bench/timing/timed_registered_map.hpp"
#include "props/tables/model/registered_dictionary.hpp"
#include "support/counting_allocator.hpp"

namespace kwise {
namespace detail {

template <class Factory>
concept map_factory = std::invocable<const Factory&> || std::invocable<const Factory&, word_stream&>;

template <map_factory Factory>
auto make_map(const Factory& factory, [[maybe_unused]] word_stream& words) {
  if constexpr (std::invocable<const Factory&>) {
    return factory();
  } else {
    return factory(words);
  }
}

template <class Factory>
using map_of = decltype(make_map(std::declval<const Factory&>(), std::declval<word_stream&>()));

template <class Factory, class Key, class Value>
concept makes =
    std::same_as<typename map_of<Factory>::key_type, Key> && std::same_as<typename map_of<Factory>::mapped_type, Value>;

template <class Key, class Value, class... Factories>
inline constexpr std::size_t factories_of = (std::size_t{makes<Factories, Key, Value>} + ... + 0);

}  // namespace detail

/// The table is registered for as long as this lives, so define it at namespace scope.
class table_registration {
 public:
  /// Each factory returns an empty `dictionary`. It takes nothing, or a `word_stream&` for its random choices.
  /// One makes a map from `std::uint64_t` to `std::uint64_t`. Others may make one from `std::string` to
  /// `std::uint64_t`, and one from `std::uint64_t` to `large_value`.
  template <detail::map_factory... Factories>
  [[nodiscard]] table_registration(std::string name, std::string summary, Factories... factories)
      : timed_(detail::table_registry().emplace(detail::table_registry().end())) {
    static_assert((dictionary<detail::map_of<Factories>> && ...),
                  "a factory must return a map with key_type, mapped_type, size, find, begin, end, insert_or_assign "
                  "and erase by key; wrap yours if it spells them otherwise");
    constexpr std::size_t plain = detail::factories_of<std::uint64_t, std::uint64_t, Factories...>;
    constexpr std::size_t strings = detail::factories_of<std::string, std::uint64_t, Factories...>;
    constexpr std::size_t large = detail::factories_of<std::uint64_t, large_value, Factories...>;
    static_assert(plain == 1, "exactly one factory must make a map from std::uint64_t to std::uint64_t");
    static_assert(strings <= 1 && large <= 1 && plain + strings + large == sizeof...(Factories),
                  "the other factories may make one map from std::string to std::uint64_t, and one from std::uint64_t "
                  "to kwise::large_value");
    timed_->name = std::move(name);
    timed_->summary = std::move(summary);
    timed_->compiled_as = detail::traits_of_this_file;
    (add_form(std::move(factories)), ...);
  }

  table_registration(const table_registration&) = delete;
  table_registration& operator=(const table_registration&) = delete;

  ~table_registration() {
    for (const auto& each : modelled_) model::registered_subjects().erase(each);
    detail::table_registry().erase(timed_);
  }

 private:
  template <class Factory>
  void add_form(Factory factory) {
    using map = detail::map_of<Factory>;
    const auto make = [factory = std::move(factory)](word_stream& words) { return detail::make_map(factory, words); };
    const auto make_timed = [make](const table_setup& setup) {
      return std::make_unique<detail::timed_registered_map<map>>(make, setup);
    };
    std::string form;
    if constexpr (detail::makes<Factory, std::string, std::uint64_t>) {
      form = "string keys";
      timed_->with_strings = make_timed;
    } else if constexpr (detail::makes<Factory, std::uint64_t, large_value>) {
      form = "large values";
      timed_->with_large_values = make_timed;
    } else if constexpr (detail::makes<Factory, std::uint64_t, std::uint64_t>) {
      form = "integer keys";
      timed_->with_integers = make_timed;
      timed_->max_fixed_load = [make] {
        word_stream words(0);
        map sample = make(words);
        return detail::has_rehash<map> ? detail::put_off_growth(sample) : 0;
      };
    }
    const auto make_modelled = [make](model::hashing /*mode*/, std::uint64_t seed) {
      return std::make_unique<model::registered_dictionary<map>>(make, seed);
    };
    std::list<model::subject>& subjects = model::registered_subjects();
    modelled_.push_back(subjects.insert(subjects.end(), {timed_->name + ", " + form, make_modelled}));
  }

  std::list<detail::registered_table>::iterator timed_;
  std::list<std::list<model::subject>::iterator> modelled_;
};

}  // namespace kwise
