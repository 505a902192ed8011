// Keys as a file that `--keys` reads back.
#pragma once

#include <string>

#include "bench/keys/key_set.hpp"

namespace kwise {

struct key_file_text {
  std::string lines;
  bool needs_hex_flag = false;  ///< without `--key-type hex`, the lines would be read as something else
};

/// One key to a line. Integers are decimal. Strings are as they are if that is safe, and else in hex.
key_file_text to_key_file(const key_list& keys);

}  // namespace kwise
