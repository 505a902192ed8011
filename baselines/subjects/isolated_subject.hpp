// A subject whose code runs in a few other processes, which take turns.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <vector>

#include "baselines/subjects/subject_options.hpp"

namespace kwise::detail {

class subject_worker {
 public:
  virtual ~subject_worker() = default;

  /// Waits until the worker is ready, and records in `spec` what only the function can tell.
  virtual void greet(subject_spec& spec) = 0;
  virtual void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) = 0;
};

/// Starts all the workers now, as it is not safe to fork once threads are running.
std::shared_ptr<const subject> isolated_subject(subject_spec spec,
                                                const std::function<std::unique_ptr<subject_worker>()>& start_worker);

std::unique_ptr<subject_worker> start_library_worker(const std::filesystem::path& library, const subject_spec& spec,
                                                     const subject_options& options);

std::unique_ptr<subject_worker> start_program_worker(const std::vector<std::string>& command, const subject_spec& spec,
                                                     std::chrono::milliseconds timeout);

}  // namespace kwise::detail
