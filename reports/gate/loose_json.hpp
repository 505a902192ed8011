// Google Benchmark writes almost JSON: bare NaN and Infinity, names with any bytes in them, Windows paths that are not
// escaped, and a counter that has the name of a field as a second field of that name.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kwise::detail {

/// Ends a key that its object has had before, once it is back in its original bytes.
inline constexpr char repeated_key_mark = '\0';

/// Takes the object or array that opens `text`, or all of it if that never closes. The result has null for each bare
/// NaN or infinity, and a private-use character for each byte that a JSON string cannot hold. Nothing if it nests so
/// deeply that a recursive parser would be in danger.
std::optional<std::string> take_strict_json(std::string_view& text);

/// A string parsed from `take_strict_json`, as it was written.
std::string original_bytes(std::string_view parsed);

/// The inverse of `original_bytes`.
std::string stand_in_bytes(std::string_view bytes);

}  // namespace kwise::detail
