// A function of this program as a subject. It runs in this process, on several threads at once.
#pragma once

#include <functional>
#include <memory>

#include "baselines/subjects/subject_options.hpp"

namespace kwise {

using seeded_integer_hash = std::function<std::uint64_t(const std::uint64_t* seed, std::uint64_t key)>;
using seeded_bytes_hash = std::function<std::uint64_t(const std::uint64_t* seed, const void* data, std::size_t size)>;
using wide_integer_hash = std::function<uint128(const std::uint64_t* seed, std::uint64_t key)>;
using wide_bytes_hash = std::function<uint128(const std::uint64_t* seed, const void* data, std::size_t size)>;

/// Called once for each seed. It fills up to `subject_spec::state_bytes`, which the hash receives in place of the seed.
using seed_setup = std::function<void(const std::uint64_t* seed, void* state)>;

std::shared_ptr<const subject> function_subject(std::string name, seeded_integer_hash hash,
                                                const subject_options& options = {}, seed_setup setup = {});
std::shared_ptr<const subject> function_subject(std::string name, seeded_bytes_hash hash,
                                                const subject_options& options = {}, seed_setup setup = {});

/// The values have 128 bits, unless the options say otherwise.
std::shared_ptr<const subject> wide_function_subject(std::string name, wide_integer_hash hash,
                                                     const subject_options& options = {}, seed_setup setup = {});
std::shared_ptr<const subject> wide_function_subject(std::string name, wide_bytes_hash hash,
                                                     const subject_options& options = {}, seed_setup setup = {});

}  // namespace kwise
