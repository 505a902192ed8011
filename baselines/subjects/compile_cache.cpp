#include "baselines/subjects/compile_cache.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <cstdlib>

#include "baselines/subjects/subject.hpp"
#include "support/child_process.hpp"

namespace kwise::detail {
namespace {

namespace fs = std::filesystem;
using command_words = std::vector<std::string>;

std::string environment_or(const char* variable, std::string_view fallback) {
  const char* const value = std::getenv(variable);
  return std::string(value != nullptr && *value != '\0' ? value : fallback);
}

command_words joined(command_words first, const command_words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// What is in the cache gets run, so nobody else may be able to write there.
bool is_private_folder(const fs::path& folder) {
  std::error_code ignored;
  fs::create_directories(folder.parent_path(), ignored);
  mkdir(folder.c_str(), S_IRWXU);
  struct stat status {};
  return stat(folder.c_str(), &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
         (status.st_mode & (S_IWGRP | S_IWOTH)) == 0 && access(folder.c_str(), W_OK) == 0;
}

fs::path cache_folder() {
  const std::string home = environment_or("HOME", "");
  const std::string base = environment_or("XDG_CACHE_HOME", home.empty() ? "" : home + "/.cache");
  if (!base.empty() && is_private_folder(fs::path(base) / "kwise")) return fs::absolute(fs::path(base) / "kwise");
  const fs::path fallback = fs::temp_directory_path() / fmt::format("kwise-cache-{}", geteuid());
  if (!fs::is_symlink(fallback) && is_private_folder(fallback)) return fs::absolute(fallback);
  throw subject_error("there is no private folder for compiled subjects; set XDG_CACHE_HOME to one");
}

command_words compiler_for(const fs::path& source) {
  const bool is_c = source.extension() == ".c";
  return joined(split_command(is_c ? environment_or("CC", "cc") : environment_or("CXX", "c++")), source_flags(source));
}

/// What the compiler prints on standard output.
std::string run_compiler(const command_words& command, const fs::path& source) {
  constexpr std::size_t longest_output = std::size_t{64} << 20;
  child_process compiler(command);
  std::string output;
  const auto receive = [&output](std::string_view arrived) { return output.append(arrived).size() > longest_output; };
  if (compiler.exchange(
          {}, receive, [] { return 0; }, std::chrono::minutes(2)) != exchange_outcome::ended) {
    throw subject_error(fmt::format("cannot compile {}: the compiler ran out of time or memory", source.string()));
  }
  if (compiler.finish()) return output;
  throw subject_error(
      fmt::format("cannot compile {}: {} {}{}", source.string(), command[0], compiler.ending(), compiler.last_words()));
}

}  // namespace

bool is_source_file(const fs::path& path) {
  const fs::path extension = path.extension();
  return extension == ".c" || extension == ".cc" || extension == ".cpp" || extension == ".cxx";
}

command_words source_flags(const fs::path& source) {
  const bool is_c = source.extension() == ".c";
  command_words flags{"-O2", "-fPIC", "-w", "-include", "stddef.h", "-include", "stdint.h"};
  if (!is_c) flags.emplace_back("-std=gnu++20");
#if defined(__x86_64__) || defined(__aarch64__)
  flags.emplace_back("-march=native");
#endif
  return joined(flags, split_command(environment_or(is_c ? "CFLAGS" : "CXXFLAGS", "")));
}

fs::path compiled_library(const fs::path& source) {
  // An absolute path cannot be taken for a flag.
  const command_words compile = joined(compiler_for(source), {fs::absolute(source).string()});
  // -Bsymbolic: a helper that happens to be called `random` or `index` must not be replaced by the C library's.
  const command_words link =
      joined(joined(compile, {"-shared", "-Wl,-Bsymbolic", "-lm"}), split_command(environment_or("LDFLAGS", "")));

  // With -dD the text includes the macros that name the compiler's version and the CPU's features.
  const std::string content =
      fmt::format("{}\n{}", fmt::join(link, "\n"), run_compiler(joined(compile, {"-E", "-dD"}), source));
  const XXH128_hash_t digest = XXH3_128bits(content.data(), content.size());
  fs::path library = cache_folder() / fmt::format("{:016x}{:016x}.so", digest.high64, digest.low64);
  if (fs::exists(library)) return library;

  const fs::path partial = fmt::format("{}.{}.partial", library.string(), getpid());
  run_compiler(joined(link, {"-o", partial.string()}), source);
  fs::rename(partial, library);
  return library;
}

}  // namespace kwise::detail
