#include "props/read/lifted_source.hpp"

#include <fmt/format.h>

#include "baselines/subjects/compile_cache.hpp"

namespace kwise::read {
namespace {

constexpr std::chrono::seconds longest_lift{30};

std::vector<std::string> reader_command(const std::filesystem::path& source) {
  std::error_code ignored;
  const std::filesystem::path beside =
      std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("kwise-read");
  const char* const chosen = std::getenv("KWISE_READER");
  std::vector<std::string> command = kwise::detail::source_flags(source);
  const std::string program = chosen != nullptr && *chosen != '\0'       ? chosen
                              : std::filesystem::exists(beside, ignored) ? beside.string()
                                                                         : "kwise-read";
  command.insert(command.begin(), {program, std::filesystem::absolute(source).string()});
  return command;
}

}  // namespace

lifted_source::lifted_source(const std::filesystem::path& source) : reader_(reader_command(source)) {}

graph lifted_source::lift(const lift_request& request) {
  using kwise::detail::exchange_outcome;
  if (!lasting_failure_.empty()) throw unreadable(lasting_failure_);
  std::string answer;
  const exchange_outcome outcome = reader_.exchange(
      fmt::format("{} {:d} {} {} {}\n", request.seed_bits, request.takes_bytes, request.key_size, request.rounds,
                  request.function),
      [&](std::string_view arrived) { return answer.append(arrived).ends_with("\n\n"); }, [] { return 0; },
      longest_lift);
  if (outcome == exchange_outcome::answered) {
    constexpr std::string_view refusal = "cannot ";
    if (answer.starts_with(refusal))
      throw unreadable(answer.substr(refusal.size(), answer.find('\n') - refusal.size()));
    return graph_from_text(answer);
  }
  reader_.finish();
  // That is also the status of a program whose shared library is missing.
  lasting_failure_ = outcome == exchange_outcome::silent
                         ? fmt::format("reading it passes the limit of {} s", longest_lift.count())
                     : outcome == exchange_outcome::out_of_memory ? "reading it passes the limit of 2 GiB"
                     : reader_.ending().ends_with("status 127")
                         ? "that takes the program kwise-read and Debian's clang-16, and one of them is not installed"
                         : "kwise-read " + reader_.ending();
  throw unreadable(lasting_failure_);
}

}  // namespace kwise::read
