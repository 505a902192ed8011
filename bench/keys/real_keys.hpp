// Real key sets, from files that Debian packages provide.
#pragma once

#include <filesystem>
#include <memory>

#include "bench/keys/key_file.hpp"

namespace kwise::detail {

std::shared_ptr<const key_file> word_keys(const std::filesystem::path& word_list);
std::shared_ptr<const key_file> mac_keys(const std::filesystem::path& oui_csv);

}  // namespace kwise::detail
