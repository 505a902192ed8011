#include "cli/context.hpp"

#include <absl/strings/ascii.h>
#include <fmt/chrono.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <ctime>
#include <fstream>
#include <kwise/vector_path.hpp>
#include <kwise/word_stream.hpp>
#include <thread>

#include "generated/build_info.hpp"
#include "generated/commit.hpp"
#include "reports/results/shards.hpp"

namespace kwise::cli {
namespace {

std::string cpuinfo_field(std::string_view name) {
  std::ifstream cpuinfo("/proc/cpuinfo");
  for (std::string line; std::getline(cpuinfo, line);) {
    const std::size_t colon = line.find(':');
    if (colon != std::string::npos && std::string(absl::StripAsciiWhitespace(line.substr(0, colon))) == name) {
      return std::string(absl::StripAsciiWhitespace(line.substr(colon + 1)));
    }
  }
  return {};
}

/// Virtual machines often give a vague name, so the family and model numbers go with it.
std::string cpu_name() {
  const std::string name = cpuinfo_field("model name");
  const std::string family = cpuinfo_field("cpu family");
  if (!name.empty() && !family.empty())
    return fmt::format("{} (family {}, model {})", name, family, cpuinfo_field("model"));
  utsname system{};
  uname(&system);
  return name.empty() ? system.machine : name;
}

std::vector<cache_level> reported_caches() {
  std::vector<cache_level> caches;
#if defined(_SC_LEVEL1_DCACHE_SIZE)
  int level = 0;
  for (const int name : {_SC_LEVEL1_DCACHE_SIZE, _SC_LEVEL2_CACHE_SIZE, _SC_LEVEL3_CACHE_SIZE}) {
    ++level;
    if (const long bytes = sysconf(name); bytes > 0) caches.push_back({level, static_cast<std::uint64_t>(bytes)});
  }
#endif
  return caches;
}

/// Names alone will not do: the runners of a CI service share host names, and all that else an image holds. The
/// kernel's id is new at every start. Where it has none, each process counts as a machine of its own.
std::string machine_digest() {
  std::string boot;
  if (!(std::ifstream("/proc/sys/kernel/random/boot_id") >> boot)) {
    static const std::uint64_t this_process = word_stream::from_entropy()();
    boot = std::to_string(this_process);
  }
  utsname system{};
  uname(&system);
  return digest_of(fmt::format("{} {}", boot, static_cast<const char*>(system.nodename)));
}

/// A build of its main branch has no version.
std::string abseil_release() { return std::string(KWISE_ABSEIL_VERSION).empty() ? "unreleased" : KWISE_ABSEIL_VERSION; }

}  // namespace

run_context describe_run(const run_settings& settings) {
  return {.version = KWISE_VERSION,
          .commit = KWISE_COMMIT,
          .date = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr))),
          .cpu = cpu_name(),
          .cores = std::thread::hardware_concurrency(),
          .caches = reported_caches(),
          .vector_path = std::string(to_string(fastest_vector_path())),
          .compiler = KWISE_COMPILER,
          .flags = KWISE_FLAGS,
          .libraries = {{"Abseil", abseil_release()},
                        {"Boost", KWISE_BOOST_VERSION},
                        {"Google Benchmark", KWISE_BENCHMARK_VERSION},
                        {"xxHash", KWISE_XXHASH_VERSION}},
          .seed = settings.seed,
          .effort = std::string(to_string(settings.level)),
          .machine = machine_digest()};
}

}  // namespace kwise::cli
