// A function of this program as a subject. It runs in this process, on several threads at once.
#pragma once

#include <functional>
#include <memory>

#include "baselines/subjects/subject_options.hpp"

namespace kwise {

using seeded_integer_hash = std::function<std::uint64_t(const std::uint64_t* seed, std::uint64_t key)>;
using seeded_bytes_hash = std::function<std::uint64_t(const std::uint64_t* seed, const void* data, std::size_t size)>;

std::shared_ptr<const subject> function_subject(std::string name, seeded_integer_hash hash,
                                                const subject_options& options = {});
std::shared_ptr<const subject> function_subject(std::string name, seeded_bytes_hash hash,
                                                const subject_options& options = {});

}  // namespace kwise
