#include "reports/sections/machine.hpp"

#include <fmt/format.h>

#include "support/numbers.hpp"

namespace kwise {

section machine_section(const run_context& context) {
  std::vector<std::string> caches;
  caches.reserve(context.caches.size());
  for (const cache_level& cache : context.caches) {
    caches.push_back(fmt::format("L{} {}", cache.level, format_bytes(static_cast<double>(cache.bytes))));
  }
  text_table table{.header = {"item", "this run"}};
  const auto add = [&](const std::string& item, const std::string& value) { table.rows.push_back({{item}, {value}}); };
  add("CPU", fmt::format("{}, {} cores", context.cpu, context.cores));
  add("caches, as the system reports them", caches.empty() ? "none reported" : fmt::to_string(fmt::join(caches, ", ")));
  add("vector path", context.vector_path);
  add("compiler", context.compiler);
  add("flags, for every contender", context.flags);
  for (const auto& [library, version] : context.libraries) add(library, version);
  add("kwise", fmt::format("{}, commit {}", context.version, context.commit));
  add("date", context.date);
  add("seed and effort", fmt::format("{}, {}", context.seed, context.effort));
  for (const std::string& note : context.notes) add("note", note);
  return {.title = "The machine and the build",
          .finding = fmt::format("Measured on {}, with {} and the vector path {}.", context.cpu, context.compiler,
                                 context.vector_path),
          .method =
              "Every random choice is pseudorandom, from the seed. Counts repeat exactly on any machine; times "
              "belong to this one.",
          .numbers = std::move(table)};
}

}  // namespace kwise
