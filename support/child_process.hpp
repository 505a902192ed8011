// Code that may crash, hang or run away, kept in a process of its own.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace kwise::detail {

enum class exchange_outcome : std::uint8_t { answered, ended, silent, out_of_memory };

/// The child's standard input and output are one socket, and the end of its standard error is kept. It and all that
/// it starts are killed when this object is destroyed.
class child_process {
 public:
  /// Runs `body` in a copy of this process.
  explicit child_process(const std::function<void()>& body);
  /// Runs a program, which is looked up in PATH. No shell is involved. Each of `variables` is "NAME=VALUE".
  explicit child_process(const std::vector<std::string>& command, const std::vector<std::string>& variables = {});
  child_process(const child_process&) = delete;
  child_process& operator=(const child_process&) = delete;
  ~child_process();

  /// Sends `request` while passing what arrives to `receive`, until that returns true. Gives up once `patience` has
  /// gone by in which `progress` did not change.
  exchange_outcome exchange(std::string_view request, const std::function<bool(std::string_view)>& receive,
                            const std::function<std::uint64_t()>& progress, std::chrono::milliseconds patience);

  /// Waits briefly for the child to end, and kills it otherwise. True if it exited with status 0.
  bool finish();

  /// After `finish`: "crashed with Segmentation fault", or "exited with status 3".
  [[nodiscard]] std::string ending() const;

  /// After `finish`: whether it left real work to other threads or processes. False where the system does not say.
  [[nodiscard]] bool shared_its_work() const { return shared_its_work_; }

  /// What it last wrote to standard error, on lines of its own; empty if nothing.
  [[nodiscard]] std::string last_words() const;

  static constexpr std::uint64_t memory_limit = std::uint64_t{2} << 30;
  void lift_memory_limit() { next_memory_check_ = std::chrono::steady_clock::time_point::max(); }

 private:
  void read_errors();
  void kill_and_reap();
  [[nodiscard]] std::uint64_t resident_bytes() const;

  pid_t pid_ = -1;
  int channel_ = -1;
  int errors_ = -1;
  int status_ = 0;
  bool shared_its_work_ = false;
  std::uint64_t resident_at_start_ = 0;
  std::chrono::steady_clock::time_point next_memory_check_;
  std::string error_text_;
};

/// Splits at spaces, except inside single or double quotes. Nothing else is special.
std::vector<std::string> split_command(std::string_view line);

}  // namespace kwise::detail
