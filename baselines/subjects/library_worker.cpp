// The parent's side of a shared library: it sends requests, and explains a failure.
#include <fmt/format.h>
#include <sys/mman.h>

#include <cstring>
#include <new>

#include "baselines/subjects/isolated_subject.hpp"
#include "baselines/subjects/library_host.hpp"
#include "support/child_process.hpp"

namespace kwise::detail {
namespace {

std::shared_ptr<library_status> shared_library_status() {
  void* const page = mmap(nullptr, sizeof(library_status), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) throw std::bad_alloc();
  return {new (page) library_status, [](library_status* status) { munmap(status, sizeof(library_status)); }};
}

class library_worker final : public subject_worker {
 public:
  library_worker(const std::filesystem::path& library, const subject_spec& spec, const subject_options& options)
      : name_(spec.name),
        seeds_(spec.seeds),
        has_declared_range_(options.max_value),
        timeout_(options.timeout),
        status_(shared_library_status()),
        child_([&] { host_library(library, seeds_, *status_); }) {}

  void greet(subject_spec& spec) override {
    char exported = 0;
    const exchange_outcome outcome = exchange({}, {&exported, 1});
    if (outcome == exchange_outcome::ended) {
      child_.finish();
      throw subject_error(fmt::format("cannot load {} as a shared library: the loader {}. A program needs --exec.{}",
                                      name_, child_.ending(), child_.last_words()));
    }
    if (outcome != exchange_outcome::answered) throw subject_error(name_ + " hangs while it is being loaded");
    spec.takes_integers = (exported & exports_integer_hash) != 0;
    spec.takes_bytes = (exported & exports_bytes_hash) != 0;
    const function_traits traits{(exported & exports_wide_hash) != 0, (exported & exports_setup) != 0};
    if (spec.takes_integers || spec.takes_bytes) return fit_to_function(spec, traits, has_declared_range_);
    throw subject_error(
        fmt::format("{} has a missing symbol: it must export, with C linkage and not as static, one of\n"
                    "  uint64_t kwise_hash(const uint64_t* seed, uint64_t key);\n"
                    "  uint64_t kwise_hash_bytes(const uint64_t* seed, const void* data, size_t size);\n"
                    "or kwise_hash128 or kwise_hash_bytes128, which return an unsigned __int128",
                    name_));
  }

  void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) override {
    library_request header{.seeds = seeds, .key_count = keys.size(), .has_strings = keys[0].index() == 1};
    std::string request(sizeof header + keys.size() * sizeof(std::uint64_t), '\0');
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const auto* const bytes = std::get_if<std::string>(&keys[i]);
      const std::uint64_t word = bytes != nullptr ? bytes->size() : std::get<std::uint64_t>(keys[i]);
      std::memcpy(&request[sizeof header + i * sizeof word], &word, sizeof word);
      if (bytes == nullptr) continue;
      request += *bytes;
      header.string_bytes += bytes->size();
    }
    std::memcpy(request.data(), &header, sizeof header);
    const exchange_outcome outcome = exchange(request, {reinterpret_cast<char*>(values.data()), values.size_bytes()});
    if (outcome != exchange_outcome::answered) throw explain(outcome, keys[status_->key_index % keys.size()]);
  }

 private:
  exchange_outcome exchange(std::string_view request, std::span<char> answer) {
    const auto receive = [&answer](std::string_view arrived) {
      answer = answer.subspan(arrived.copy(answer.data(), answer.size()));
      return answer.empty();
    };
    return child_.exchange(
        request, receive, [this] { return status_->calls.load(); }, timeout_);
  }

  subject_error explain(exchange_outcome outcome, const subject_key& key) {
    const auto error = [&](std::string_view what, std::string_view advice) {
      const std::string place = status_->in_setup ? "in kwise_setup" : "on key " + key_text(key);
      return subject_error(fmt::format("{} {} {}; {}{}", name_, what, place, advice, child_.last_words()));
    };
    if (outcome == exchange_outcome::silent) {
      return error(fmt::format("hangs: no answer for {} s", std::chrono::duration<double>(timeout_).count()),
                   "look for an endless loop, or raise --timeout");
    }
    if (outcome == exchange_outcome::out_of_memory) {
      return error(fmt::format("took over {} GiB of memory", child_process::memory_limit >> 30), "look for a leak");
    }
    child_.finish();
    switch (status_->fault.load()) {
      case library_status::fault_kind::past_seed:
        return error(fmt::format("read seed[{}], past the end of its {} seed word(s),",
                                 seeds_.words + status_->fault_offset / sizeof(std::uint64_t), seeds_.words),
                     seeds_.size()      ? "a short seed lies wholly in seed[0], in place of --seed-words"
                     : key.index() == 0 ? "raise --seed-words"
                                        : "raise --seed-words, or limit the length with --key-bytes");
      case library_status::fault_kind::past_key:
        return error("read past the end of the data", "if it takes only some lengths, give them with --key-bytes");
      case library_status::fault_kind::past_state:
        return error("went past the end of its state", fmt::format("there are {} bytes", subject_spec::state_bytes));
      case library_status::fault_kind::two_answers: return two_answers_error(name_, key);
      case library_status::fault_kind::called_exit: return error("called exit()", "it must return a value");
      case library_status::fault_kind::none: break;
    }
    return error(child_.ending(), status_->in_setup
                                      ? "fix the function"
                                      : "fix the function, or keep such keys out with --key-bits or --key-bytes");
  }

  std::string name_;
  seed_space seeds_;
  bool has_declared_range_;
  std::chrono::milliseconds timeout_;
  std::shared_ptr<library_status> status_;
  child_process child_;
};

}  // namespace

std::unique_ptr<subject_worker> start_library_worker(const std::filesystem::path& library, const subject_spec& spec,
                                                     const subject_options& options) {
  return std::make_unique<library_worker>(library, spec, options);
}

}  // namespace kwise::detail
