// A program that speaks the line protocol of docs/reference/checking.md:
//
//   program:  kwise 1 int          once; or "kwise 1 bytes"
//   kwise:    keys K1 ... Kn       decimal, or hex bytes with "-" for the empty string
//   kwise:    seed W1 ... WN       decimal
//   program:  V1 ... Vn            one line for each seed line, in decimal
#include <fmt/format.h>

#include <algorithm>

#include "baselines/subjects/isolated_subject.hpp"
#include "support/child_process.hpp"

namespace kwise::detail {
namespace {

class program_worker final : public subject_worker {
 public:
  program_worker(const std::vector<std::string>& command, const subject_spec& spec, std::chrono::milliseconds timeout)
      : name_(spec.name),
        seeds_(spec.seeds),
        value_words_(spec.value_words()),
        signs_(spec.signs),
        timeout_(timeout),
        child_(command) {}

  void greet(subject_spec& spec) override {
    // An interpreter or a virtual machine takes a while to start.
    read_lines({}, 1, 100, 2 * timeout_, [&](std::string_view line) {
      spec.takes_integers = line == "kwise 1 int";
      spec.takes_bytes = line == "kwise 1 bytes";
      if (!spec.takes_integers && !spec.takes_bytes) throw broken("'kwise 1 int' or 'kwise 1 bytes'", line);
    });
  }

  void compute(seed_batch seeds, std::span<const subject_key> keys, std::span<std::uint64_t> values) override {
    std::string request = "keys";
    for (const subject_key& key : keys) {
      const auto* const bytes = std::get_if<std::string>(&key);
      request += ' ';
      request += bytes == nullptr ? std::to_string(std::get<std::uint64_t>(key))
                 : bytes->empty() ? "-"
                                  : hex_of_bytes(*bytes);
    }
    request += '\n';
    std::vector<std::uint64_t> seed(seeds_.words);
    for (std::size_t draw = 0; draw < seeds.count; ++draw) {
      seeds_.next(seeds, seed);
      request += "seed";
      for (const std::uint64_t word : seed) request.append(" ").append(fmt::format_int(word).c_str());
      request += '\n';
    }
    const std::size_t row = keys.size() * value_words_;
    read_lines(request, seeds.count, 100 + 32 * row, timeout_, [&](std::string_view line) {
      parse_values(line, values.first(row));
      values = values.subspan(row);
    });
  }

 private:
  void read_lines(std::string_view request, std::size_t count, std::size_t longest, std::chrono::milliseconds patience,
                  const std::function<void(std::string_view)>& take) {
    std::string pending;
    const auto receive = [&](std::string_view arrived) {
      pending += arrived;
      std::string_view rest = pending;
      for (std::size_t end = 0; count != 0 && (end = rest.find('\n')) != std::string_view::npos; --count) {
        const std::string_view line = rest.substr(0, end);
        take(line.substr(0, line.find_last_not_of(" \r") + 1));
        rest.remove_prefix(end + 1);
      }
      if (count == 0 && !rest.empty()) throw broken("nothing more", rest);
      if (rest.size() > longest) throw broken("the end of the line", rest);
      pending.erase(0, pending.size() - rest.size());
      return count == 0;
    };
    switch (child_.exchange(
        request, receive, [&count] { return count; }, patience)) {
      case exchange_outcome::answered: return;
      case exchange_outcome::ended:
        child_.finish();
        throw subject_error(fmt::format("{} {} before it had answered (it gets {} seed words; see --seed-words){}",
                                        name_, child_.ending(), seeds_.words, child_.last_words()));
      case exchange_outcome::silent:
        throw subject_error(
            fmt::format("{} hangs: no {} for {} s; flush the output after each line, or raise --timeout{}", name_,
                        request.empty() ? "greeting 'kwise 1 int'" : "answer",
                        std::chrono::duration<double>(patience).count(), child_.last_words()));
      case exchange_outcome::out_of_memory:
        throw subject_error(fmt::format("{} took over {} GiB of memory", name_, child_process::memory_limit >> 30));
    }
  }

  void parse_values(std::string_view line, std::span<std::uint64_t> values) const {
    const char* at = line.data();
    const char* const end = at + line.size();
    bool valid = true;
    for (auto word = values.begin(); word != values.end();) {
      while (at != end && *at == ' ') ++at;
      const bool is_negative = signs_ && at != end && *at == '-';
      if (is_negative) ++at;
      const char* const digits = at;
      uint128 value = 0;
      for (; at != end && '0' <= *at && *at <= '9'; ++at) {
        valid =
            valid && !__builtin_mul_overflow(value, 10, &value) && !__builtin_add_overflow(value, *at - '0', &value);
      }
      valid = valid && at != digits && (value_words_ == 2 || high_word(value) == 0);
      *word++ = low_word(is_negative ? 0 - value : value);
      if (value_words_ == 2) *word++ = high_word(value);
    }
    if (valid && at == end) return;
    const std::size_t count = values.size() / value_words_;
    throw broken(signs_ ? fmt::format("{} values, each 1 or -1", count)
                        : fmt::format("{} decimal values in the range 0 to 2^{} - 1 (see --out-bits and --signs)",
                                      count, 64 * value_words_),
                 line);
  }

  [[nodiscard]] subject_error broken(std::string_view expected, std::string_view got) const {
    std::string shown(got.substr(0, 80));
    std::ranges::replace_if(
        shown, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    return subject_error(
        fmt::format("{} broke the line protocol of docs/reference/checking.md: expected {}, and got '{}'{}", name_,
                    expected, shown, child_.last_words()));
  }

  std::string name_;
  seed_space seeds_;
  std::size_t value_words_;
  bool signs_;
  std::chrono::milliseconds timeout_;
  child_process child_;
};

}  // namespace

std::unique_ptr<subject_worker> start_program_worker(const std::vector<std::string>& command, const subject_spec& spec,
                                                     std::chrono::milliseconds timeout) {
  return std::make_unique<program_worker>(command, spec, timeout);
}

}  // namespace kwise::detail
