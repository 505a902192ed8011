#include "bench/stress/table_worker.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <fstream>

namespace kwise {
namespace detail {
namespace {

constexpr const char* worker_flag = "--serve-table";
bool program_offers_workers = false;

/// Opens a request and an answer alike. Keys follow: integers as they are, and each string behind its length.
struct worker_message {
  table_worker::task task{};
  bool has_strings = false;
  std::size_t key_bytes = 0;
  std::size_t slots = 0;
  std::size_t count = 0;
  std::uint64_t seed = 0;
  hit_times times;
};

std::string encoded(worker_message message, const key_list& keys) {
  std::string bytes(sizeof message, '\0');
  if (const auto* const integers = std::get_if<integer_list>(&keys)) {
    bytes.append(reinterpret_cast<const char*>(integers->data()), integers->size() * sizeof(std::uint64_t));
  } else {
    for (const std::string& key : std::get<string_list>(keys)) {
      const std::uint64_t length = key.size();
      bytes.append(reinterpret_cast<const char*>(&length), sizeof length).append(key);
    }
  }
  message.has_strings = std::holds_alternative<string_list>(keys);
  message.key_bytes = bytes.size() - sizeof message;
  std::memcpy(bytes.data(), &message, sizeof message);
  return bytes;
}

key_list decoded_keys(const worker_message& message, std::string_view bytes) {
  integer_list integers;
  string_list strings;
  while (!bytes.empty()) {
    const auto word = load_unaligned<std::uint64_t>(bytes.data());
    bytes.remove_prefix(sizeof word);
    if (message.has_strings) {
      bytes.remove_prefix(strings.emplace_back(bytes.substr(0, word)).size());
    } else {
      integers.push_back(word);
    }
  }
  return message.has_strings ? key_list(std::move(strings)) : key_list(std::move(integers));
}

/// Makes a table that grows without bound meet `std::bad_alloc` soon.
void limit_memory_for([[maybe_unused]] const worker_message& request) {
#if !defined(__SANITIZE_ADDRESS__)
  std::size_t pages = 0;
  rlimit limit{};
  if (!(std::ifstream("/proc/self/statm") >> pages) || getrlimit(RLIMIT_AS, &limit) != 0) return;
  const std::size_t allowance = (std::size_t{64} << 20) + 256 * request.slots + 64 * request.key_bytes;
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_max, pages * static_cast<std::size_t>(getpagesize()) + allowance);
  setrlimit(RLIMIT_AS, &limit);
#endif
}

std::string answer_to(const contender& who, worker_message request, const key_list& keys) {
  limit_memory_for(request);
  table_setup setup{word_stream(request.seed)};
  if (request.slots != 0) setup.slots = request.slots;
  if (request.task == table_worker::task::nearest)
    return encoded(request, nearest_in_table(who, keys, request.count, setup));
  if (request.task == table_worker::task::bucket_counts) {
    integer_list counts;
    for (const table_setup& each : {setup, table_setup{setup.words}}) {
      const auto table = who.with_integers(each);
      table->insert(std::get<integer_list>(keys));
      counts.push_back(table->bucket_count());
    }
    return encoded(request, counts);
  }
  const std::optional<hit_times> times = time_hits(who, keys, setup);
  if (!times) throw input_error("it reaches the work limit on random keys, so there is nothing to compare with");
  request.times = *times;
  return encoded(request, {});
}

/// Answers requests until there are no more. What the table prints goes to standard error.
[[noreturn]] void serve_table(const std::string& table) {
  std::FILE* const requests = fdopen(dup(STDIN_FILENO), "rb");
  std::FILE* const answers = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  try {
    const contender who = find_contender(table, own_hash);
    std::string bytes;
    for (worker_message request; std::fread(&request, sizeof request, 1, requests) == 1;) {
      bytes.resize(request.key_bytes);
      if (std::fread(bytes.data(), 1, bytes.size(), requests) != bytes.size()) break;
      const std::string answer = answer_to(who, request, decoded_keys(request, bytes));
      std::fwrite(answer.data(), 1, answer.size(), answers);
      std::fflush(answers);
    }
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    _exit(1);
  }
  _exit(0);
}

}  // namespace

bool table_workers_are_fresh() { return program_offers_workers; }

table_worker::table_worker(std::string table, std::size_t slots) : table_(std::move(table)), slots_(slots) {
  process_ = program_offers_workers
                 ? std::make_unique<child_process>(std::vector<std::string>{"/proc/self/exe", worker_flag, table_})
                 : std::make_unique<child_process>([this] { serve_table(table_); });
}

std::pair<hit_times, key_list> table_worker::ask(task wanted, const key_list& keys, std::size_t count,
                                                 std::uint64_t seed) {
  throw_if_interrupted();
  const std::string request = encoded({.task = wanted, .slots = slots_, .count = count, .seed = seed}, keys);
  const std::chrono::seconds patience(5 + request.size() / 1'000'000);
  std::string bytes;
  worker_message answer;
  const auto receive = [&](std::string_view more) {
    bytes += more;
    if (bytes.size() < sizeof answer) return false;
    std::memcpy(&answer, bytes.data(), sizeof answer);
    return bytes.size() == sizeof answer + answer.key_bytes;
  };
  const exchange_outcome outcome = process_->exchange(
      request, receive, [&] { return bytes.size(); }, patience);
  if (outcome == exchange_outcome::answered)
    return {answer.times, decoded_keys(answer, std::string_view(bytes).substr(sizeof answer))};

  process_->finish();
  const std::string fault = outcome == exchange_outcome::silent  ? fmt::format("hung for {} s", patience.count())
                            : outcome == exchange_outcome::ended ? process_->ending()
                                                                 : "ran out of memory";
  const auto ends = [](const auto& list) { return key_text(list.front()) + " to " + key_text(list.back()); };
  throw subject_error(fmt::format("the table {} {} on {} keys, from {}; mend it or its hash, or choose fewer --slots{}",
                                  table_, fault, size_of(keys), std::visit(ends, keys), process_->last_words()));
}

hit_times table_worker::time_hits(const key_list& keys, std::uint64_t seed) {
  return ask(task::time_hits, keys, 0, seed).first;
}

key_list table_worker::nearest(const key_list& pool, std::size_t count, std::uint64_t seed) {
  return ask(task::nearest, pool, count, seed).second;
}

integer_list table_worker::bucket_counts(const key_list& keys) {
  return std::get<integer_list>(ask(task::bucket_counts, keys, 0, 0).second);
}

}  // namespace detail

void offer_table_workers(std::span<const std::string> arguments) {
  if (arguments.size() == 2 && arguments[0] == detail::worker_flag) detail::serve_table(arguments[1]);
  detail::program_offers_workers = true;
}

}  // namespace kwise
