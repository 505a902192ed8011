#include "baselines/subjects/loaded_library.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <new>

#include "baselines/subjects/subject.hpp"

namespace kwise::detail {
namespace {
constexpr std::array<int, 2> output_streams{STDOUT_FILENO, STDERR_FILENO};
}

exported_hashes hashes_exported_by(void* library) {
  // The later names are those that C++ gives without extern "C".
  const auto find = [library]<class Function>(Function*& function, std::initializer_list<const char*> names) {
    for (const char* name : names) {
      if (function == nullptr) function = reinterpret_cast<Function*>(dlsym(library, name));
    }
  };
  exported_hashes found;
  find(found.setup, {"kwise_setup", "_Z11kwise_setupPKmPv", "_Z11kwise_setupPKmPm"});
  find(found.wide_on_integers, {"kwise_hash128", "_Z13kwise_hash128PKmm"});
  find(found.wide_on_bytes, {"kwise_hash_bytes128", "_Z19kwise_hash_bytes128PKmPKvm"});
  if (found.is_wide()) return found;
  find(found.on_integers, {"kwise_hash", "_Z10kwise_hashPKmm"});
  find(found.on_bytes, {"kwise_hash_bytes", "_Z16kwise_hash_bytesPKmPKvm"});
  return found;
}

std::shared_ptr<std::uint64_t> room_for_state() {
  static constexpr std::align_val_t alignment{cache_line_bytes};
  return {static_cast<std::uint64_t*>(operator new(subject_spec::state_bytes, alignment)),
          [](std::uint64_t* state) { operator delete(state, alignment); }};
}

std::shared_ptr<const exported_hashes> load_library(const std::filesystem::path& path) {
  const muted_output muted;
  void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) throw subject_error(fmt::format("cannot load {} to time it: {}", path.string(), dlerror()));
  return {new exported_hashes(hashes_exported_by(library)), [library](const exported_hashes* hashes) {
            const muted_output muted_again;
            dlclose(library);
            delete hashes;
          }};
}

muted_output::muted_output() {
  std::fflush(nullptr);
  for (std::size_t i = 0; i < saved_.size(); ++i) saved_[i] = fcntl(output_streams[i], F_DUPFD_CLOEXEC, 3);
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  if (nowhere < 0) return;
  for (std::size_t i = 0; i < saved_.size(); ++i) {
    if (saved_[i] >= 0) dup2(nowhere, output_streams[i]);
  }
  close(nowhere);
}

muted_output::~muted_output() {
  std::fflush(nullptr);
  for (std::size_t i = 0; i < saved_.size(); ++i) {
    if (saved_[i] < 0) continue;
    dup2(saved_[i], output_streams[i]);
    close(saved_[i]);
  }
}

}  // namespace kwise::detail
