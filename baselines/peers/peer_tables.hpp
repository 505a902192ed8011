// The tables that ours are measured against, each with the benchmarks' allocator and with lookup by string view.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <boost/version.hpp>
#include <functional>
#include <string_view>
#include <type_traits>
#include <unordered_map>

#if BOOST_VERSION >= 108100
#include <boost/unordered/unordered_flat_map.hpp>
#define KWISE_HAS_BOOST_FLAT_MAP
#endif

#include "support/counting_allocator.hpp"

namespace kwise {

template <class Key, class Value>
using peer_allocator = counting_allocator<std::pair<const Key, Value>>;

template <class Key, class Value, class Hash = typename absl::flat_hash_map<Key, Value>::hasher>
using abseil_map = absl::flat_hash_map<Key, Value, Hash, typename absl::flat_hash_map<Key, Value>::key_equal,
                                       peer_allocator<Key, Value>>;

namespace detail {

struct std_view_hash : std::hash<std::string_view> {
  using is_transparent = void;
};

template <class Key, class ForIntegers, class ForStrings>
using hash_for = std::conditional_t<std::is_integral_v<Key>, ForIntegers, ForStrings>;

}  // namespace detail
}  // namespace kwise

#if defined(__GLIBCXX__)
// libstdc++ keeps the hash value in a string's node, which it must go on doing for the transparent hasher.
template <>
struct std::__is_fast_hash<kwise::detail::std_view_hash> : std::false_type {};
#endif

namespace kwise {

template <class Key, class Value>
using std_map = std::unordered_map<Key, Value, detail::hash_for<Key, std::hash<Key>, detail::std_view_hash>,
                                   std::equal_to<>, peer_allocator<Key, Value>>;

#if defined(KWISE_HAS_BOOST_FLAT_MAP)
namespace detail {
struct boost_view_hash : boost::hash<std::string_view> {
  using is_transparent = void;
  using is_avalanching = void;  // as Boost declares of its own string hash; else it would mix the value again
};
}  // namespace detail

template <class Key, class Value>
using boost_map =
    boost::unordered_flat_map<Key, Value, detail::hash_for<Key, boost::hash<Key>, detail::boost_view_hash>,
                              std::equal_to<>, peer_allocator<Key, Value>>;
#endif

}  // namespace kwise
