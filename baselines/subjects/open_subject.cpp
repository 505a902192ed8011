#include "baselines/subjects/open_subject.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "baselines/subjects/bit_field_subject.hpp"
#include "baselines/subjects/compile_cache.hpp"
#include "baselines/subjects/isolated_subject.hpp"
#include "support/child_process.hpp"

namespace kwise {

std::filesystem::path detail::library_for(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) {
    throw subject_error(
        fmt::format("there is no file '{}'; name a .c or .cc file, or a shared library", path.string()));
  }
  return is_source_file(path) ? compiled_library(path) : std::filesystem::absolute(path);
}

std::shared_ptr<const subject> detail::library_subject(std::string name, const std::filesystem::path& library,
                                                       const subject_options& options) {
  subject_spec spec = declared_spec(std::move(name), options);
  spec.cost.key = 35;  // people write plain loops and wide divisions
  return with_bits(isolated_subject(spec, [&] { return start_library_worker(library, spec, options); }), options.bits);
}

std::shared_ptr<const subject> file_subject(const std::filesystem::path& path, const subject_options& options) {
  return detail::library_subject(path.string(), detail::library_for(path), options);
}

std::shared_ptr<const subject> program_subject(const std::string& command, const subject_options& options) {
  subject_spec spec = declared_spec(command, options);
  spec.cost = {.draw = 8000 + 200 * static_cast<double>(spec.seeds.words), .key = 1000, .key_byte = 100};
  std::error_code ignored;
  const bool is_file = std::filesystem::is_regular_file(command, ignored);
  if (is_file && access(command.c_str(), X_OK) != 0) {
    throw subject_error(
        fmt::format("{0} is not executable; make it so, or name its interpreter, as in --exec 'python3 {0}'", command));
  }
  const auto words =
      is_file ? std::vector{std::filesystem::absolute(command).string()} : detail::split_command(command);
  if (words.empty()) throw subject_error("--exec needs a program");
  const auto start_worker = [&] { return detail::start_program_worker(words, spec, options.timeout); };
  return with_bits(detail::isolated_subject(spec, start_worker), options.bits);
}

}  // namespace kwise
