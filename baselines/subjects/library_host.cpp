#include "baselines/subjects/library_host.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <vector>

#include "baselines/subjects/loaded_library.hpp"

namespace kwise::detail {
namespace {

using fault_kind = library_status::fault_kind;

constexpr std::size_t guard_bytes = std::size_t{1} << 28;

// For the signal handler. Only a child sets these.
library_status* host_status = nullptr;
char* host_seed_end = nullptr;
char* host_key_end = nullptr;
char* host_state_end = nullptr;

[[noreturn]] void host_gives_up(const char* reason) {
  dprintf(STDERR_FILENO, "%s\n", reason);
  _exit(1);
}

/// The end of at least `bytes` usable bytes, with nothing readable after it.
char* guarded_end(std::size_t bytes) {
  const auto page = static_cast<std::size_t>(getpagesize());
  const std::size_t usable = (bytes + page - 1) / page * page;
  void* const region =
      mmap(nullptr, usable + guard_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (region == MAP_FAILED || mprotect(region, usable, PROT_READ | PROT_WRITE) != 0) host_gives_up("out of memory");
  return static_cast<char*>(region) + usable;
}

void on_host_fault(int signal, siginfo_t* info, void* /*context*/) {
  for (const auto& [end, kind] : {std::pair(host_seed_end, fault_kind::past_seed),
                                  {host_key_end, fault_kind::past_key},
                                  {host_state_end, fault_kind::past_state}}) {
    const std::uintptr_t offset =
        reinterpret_cast<std::uintptr_t>(info->si_addr) - reinterpret_cast<std::uintptr_t>(end);
    if (offset >= guard_bytes) continue;
    host_status->fault_offset = offset;
    host_status->fault = kind;
  }
  std::signal(signal, SIG_DFL);
  raise(signal);
}

void watch_for_faults() {
  for (const int signal : {SIGBUS, SIGFPE, SIGILL, SIGABRT}) std::signal(signal, SIG_DFL);
  struct sigaction action {};
  action.sa_sigaction = on_host_fault;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &action, nullptr);
  // The last handler registered runs first, so the parent's own never run in this copy of it.
  std::atexit([] {
    host_status->fault = fault_kind::called_exit;
    _exit(1);
  });
}

class library_host {
 public:
  library_host(const std::filesystem::path& path, const seed_space& seeds, int channel)
      : seeds_(seeds),
        seed_(reinterpret_cast<std::uint64_t*>(host_seed_end) - seeds.words, seeds.words),
        channel_(channel) {
    void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) host_gives_up(dlerror());
    hashes_ = hashes_exported_by(library);
    value_words_ = hashes_.is_wide() ? 2 : 1;
    const auto exported = static_cast<char>(
        (hashes_.takes_integers() ? exports_integer_hash : 0) | (hashes_.takes_bytes() ? exports_bytes_hash : 0) |
        (hashes_.is_wide() ? exports_wide_hash : 0) | (hashes_.setup != nullptr ? exports_setup : 0));
    send_all(&exported, 1);
  }

  void answer_one_request() {
    library_request request;
    receive_all(&request, sizeof request);
    words_.resize(request.key_count);
    strings_.resize(request.string_bytes + 1);  // never empty, so that its address is never null
    const std::size_t row = request.key_count * value_words_;
    values_.resize(row * request.seeds.count);
    receive_all(words_.data(), words_.size() * sizeof(std::uint64_t));
    receive_all(strings_.data(), request.string_bytes);

    seed_batch again = request.seeds;
    for (std::size_t at = 0; at < values_.size(); at += row) {
      hash_under_next_seed(request.seeds, request.has_strings, std::span(values_).subspan(at, row));
    }
    // A spot check on every request, for state that only shows after many calls.
    std::array<std::uint64_t, 32> repeated{};
    const auto spot = std::span(repeated).first(std::min(repeated.size(), row));
    hash_under_next_seed(again, request.has_strings, spot);
    if (const auto differs = std::ranges::mismatch(spot, values_).in1; differs != spot.end()) {
      host_status->key_index = static_cast<std::uint64_t>(differs - spot.begin()) / value_words_;
      host_status->fault = fault_kind::two_answers;
      _exit(1);
    }
    send_all(values_.data(), values_.size() * sizeof(std::uint64_t));
  }

 private:
  void hash_under_next_seed(seed_batch& batch, bool has_strings, std::span<std::uint64_t> values) {
    seeds_.next(batch, seed_);
    const std::uint64_t* const received = hashes_.setup != nullptr ? set_up() : seed_.data();
    const char* next_string = strings_.data();
    auto word = values.begin();
    for (std::size_t i = 0; word != values.end(); ++i) {
      host_status->key_index.store(i, std::memory_order_relaxed);
      host_status->calls.store(++calls_, std::memory_order_relaxed);
      const std::uint64_t key = words_[i];
      uint128 value = 0;
      if (has_strings) {
        const void* const data = std::memcpy(host_key_end - key, next_string, key);
        next_string += key;
        value = value_words_ == 1 ? hashes_.on_bytes(received, data, key) : hashes_.wide_on_bytes(received, data, key);
      } else {
        value = value_words_ == 1 ? hashes_.on_integers(received, key) : hashes_.wide_on_integers(received, key);
      }
      *word++ = low_word(value);
      if (value_words_ == 2) *word++ = high_word(value);
    }
  }

  const std::uint64_t* set_up() {
    auto* const state = reinterpret_cast<std::uint64_t*>(host_state_end - subject_spec::state_bytes);
    host_status->in_setup.store(true, std::memory_order_relaxed);
    hashes_.setup(seed_.data(), state);
    host_status->in_setup.store(false, std::memory_order_relaxed);
    return state;
  }

  void receive_all(void* into, std::size_t size) const {
    for (auto* at = static_cast<char*>(into); size != 0;) {
      const ssize_t got = recv(channel_, at, size, 0);
      if (got < 0 && errno == EINTR) continue;
      if (got <= 0) _exit(0);
      at += got;
      size -= static_cast<std::size_t>(got);
    }
  }

  void send_all(const void* from, std::size_t size) const {
    for (const auto* at = static_cast<const char*>(from); size != 0;) {
      const ssize_t sent = send(channel_, at, size, MSG_NOSIGNAL);
      if (sent < 0 && errno == EINTR) continue;
      if (sent <= 0) _exit(0);
      at += sent;
      size -= static_cast<std::size_t>(sent);
    }
  }

  seed_space seeds_;
  std::span<std::uint64_t> seed_;
  int channel_;
  exported_hashes hashes_;
  std::size_t value_words_ = 1;
  std::uint64_t calls_ = 0;
  std::vector<std::uint64_t> words_;
  std::vector<char> strings_;
  std::vector<std::uint64_t> values_;
};

}  // namespace

void host_library(const std::filesystem::path& library, const seed_space& seeds, library_status& status) {
  // The function may print, so the requests and answers move off the standard streams.
  const int channel = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const int nowhere = open("/dev/null", O_RDWR);
  dup2(nowhere, STDIN_FILENO);
  dup2(nowhere, STDOUT_FILENO);

  host_status = &status;
  host_seed_end = guarded_end(seeds.words * sizeof(std::uint64_t));
  host_key_end = guarded_end(subject_spec::longest_key);
  host_state_end = guarded_end(subject_spec::state_bytes);
  watch_for_faults();
  library_host host(library, seeds, channel);
  for (;;) host.answer_one_request();
}

}  // namespace kwise::detail
