#pragma once

#include "bench/keys/key_column.hpp"
#include "bench/keys/key_file.hpp"

namespace kwise::detail {

/// Looks at every key. Throws `input_error`, naming a line and the flag that settles it, unless one reading is safe.
key_type guess_key_type(const key_column& column);

}  // namespace kwise::detail
