// audit-prover [COUNT]: audits the prover on that many mutants that compile, and lists each that it recognises.
#include <fmt/format.h>

#include <array>

#include "props/read/testing/audit.hpp"
#include "support/input_error.hpp"
#include "support/numbers.hpp"

int main(int argc, char** argv) try {
  using namespace kwise::read;
  constexpr std::array names{
      "not compiled",  "not read", "not recognised", "the same function", "another function with the same claim",
      "another claim", "WRONG"};
  const std::size_t wanted = argc > 1 ? kwise::parse_count(argv[1], "the number of mutants") : 1500;
  std::array<std::array<std::size_t, 2>, names.size()> counts{};
  std::size_t compiled = 0;
  for (const auto& [sample, changed] : shuffled_mutants()) {
    if (compiled == wanted) break;
    const audit_result result = audit(sample, changed, 1);
    const auto kind = static_cast<std::size_t>(result.outcome);
    ++counts[kind][sample.is_toy() ? 1 : 0];
    compiled += result.outcome != audit_outcome::not_compiled ? 1 : 0;
    if (!result.detail.empty()) fmt::print("{}\t{}\t{}\t{}\n", names[kind], sample.name, changed.line, result.detail);
    std::fflush(stdout);
  }
  fmt::print("\n{:<38}{:>10}{:>6}\n", fmt::format("{} mutants", compiled), "full width", "toys");
  for (std::size_t kind = 1; kind < names.size(); ++kind)
    fmt::print("{:<38}{:>10}{:>6}\n", names[kind], counts[kind][0], counts[kind][1]);
  return counts.back() == std::array<std::size_t, 2>{} &&
                 counts[static_cast<std::size_t>(audit_outcome::same_function)][0] != 0
             ? 0
             : 1;
} catch (const std::exception& failure) {
  fmt::print(stderr, "audit-prover: {}\n", failure.what());
  return 2;
}
