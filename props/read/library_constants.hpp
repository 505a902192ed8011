// Without the source, a hash's constants can still be tried as words of a key: one that is xored into a factor zeroes
// it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "props/check/search.hpp"

namespace kwise::read {

/// The random-looking 64-bit numbers in the code and the read-only data of an ELF file; none for any other file.
std::vector<std::uint64_t> constants_in(std::string_view file);

/// If a pair refutes the claim, a sentence on why it collides.
std::optional<std::string> try_constants(check::detail::search& hunt, std::span<const std::uint64_t> constants);

}  // namespace kwise::read
