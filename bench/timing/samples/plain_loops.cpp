// Times `flat_map` beside Abseil's map as a user's program would: in plain loops, with nothing flattened, on maps that
// grew by themselves. docs/reference/performance.md says how to build it. Arguments name the workloads to run.
#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <kwise/families/narrow5.hpp>
#include <kwise/flat_map.hpp>
#include <memory>
#include <string>
#include <vector>

namespace {

using word = std::uint64_t;
constexpr std::size_t rounds = 9;  // the second lowest and second highest of these hold the median at 96%
constexpr std::size_t operations = std::size_t{1} << 20;

template <class Map, class Key>
[[gnu::noinline]] word find_all(const Map& map, const std::vector<Key>& keys) {
  word sum = 0;
  for (const Key& key : keys) {
    const auto found = map.find(key);
    if (found != map.end()) sum += found->second;
  }
  return sum;
}

template <class Map>
[[gnu::noinline]] word find_in_batches(const Map& map, const std::vector<word>& keys) {
  if constexpr (requires { map.find_batch({}, {}); }) {
    word sum = 0;
    std::array<const word*, 1024> found{};
    for (std::size_t first = 0; first < keys.size(); first += found.size()) {
      map.find_batch(std::span(keys).subspan(first, found.size()), found);
      for (const word* value : found) sum += value != nullptr ? *value : 0;
    }
    return sum;
  } else {
    return find_all(map, keys);
  }
}

template <class Map>
[[gnu::noinline]] word add_up(const Map& map) {
  word sum = 0;
  for (const auto& element : map) sum += element.second;
  return sum;
}

template <class Map>
[[gnu::noinline]] word fill_and_erase(std::span<const word> keys) {
  Map map;
  word count = 0;
  for (const word key : keys) map[key] = 1;
  for (const word key : keys) count += map.erase(key);
  return count;
}

template <class Key>
struct key_lists {
  std::vector<Key> stored, hits, misses;
};

template <class Key>
key_lists<Key> draw_keys(std::size_t size, kwise::word_stream& words) {
  const auto draw = [&]() -> Key {
    if constexpr (std::is_same_v<Key, word>) {
      return words();
    } else {
      std::string text(8 + kwise::draw_below(words, 17), ' ');
      for (char& letter : text) letter = static_cast<char>('a' + kwise::draw_below(words, 26));
      return text;
    }
  };
  key_lists<Key> keys{std::vector<Key>(std::max(size, operations)), std::vector<Key>(operations),
                      std::vector<Key>(operations)};
  std::ranges::generate(keys.stored, draw);
  std::ranges::generate(keys.hits, [&] { return keys.stored[kwise::draw_below(words, size)]; });
  std::ranges::generate(keys.misses, draw);
  return keys;
}

using timed_run = std::function<word()>;

template <class Map, class Key>
timed_run prepare(std::string_view workload, const key_lists<Key>& keys, std::size_t size) {
  const std::size_t repeats = std::max<std::size_t>(operations / size, 1);
  const auto repeated = [repeats](auto run) {
    return [=] {
      word sum = 0;
      for (std::size_t i = 0; i < repeats; ++i) {
        sum += run(i);
        asm volatile("" ::: "memory");
      }
      return sum;
    };
  };
  if constexpr (std::is_same_v<Key, word>) {
    if (workload == "fill-erase")
      return repeated(
          [&keys, size](std::size_t i) { return fill_and_erase<Map>(std::span(keys.stored).subspan(i * size, size)); });
  }
  const auto map = std::make_shared<Map>();
  for (std::size_t i = 0; i < size; ++i) (*map)[keys.stored[i]] = 1;
  if constexpr (std::is_same_v<Key, word>) {
    if (workload == "iterate") return repeated([map](std::size_t /*i*/) { return add_up(*map); });
    if (workload == "batch")
      return [map, &keys] { return find_in_batches(*map, keys.hits) + find_in_batches(*map, keys.misses); };
    if (workload == "find") return [map, &keys] { return find_all(*map, keys.hits) + find_all(*map, keys.misses); };
  }
  return [map, &keys] { return find_all(*map, keys.hits); };
}

template <class Key>
void compare(std::string_view workload) {
  constexpr std::array names{"2-independent", "narrow5", "poly5"};
  constexpr std::array<std::size_t, 6> sizes{1'500, 2'700, 45'000, 170'000, 5'000'000, 6'500'000};
  kwise::word_stream words(1);
  std::array<std::array<double, rounds>, names.size()> mean_logs{};
  std::array<std::string, names.size()> by_size;
  for (const std::size_t size : sizes) {
    const key_lists<Key> keys = draw_keys<Key>(size, words);
    const std::array runs{prepare<kwise::flat_map<Key, word, kwise::multiply_add_shift>>(workload, keys, size),
                          prepare<kwise::flat_map<Key, word, kwise::narrow5>>(workload, keys, size),
                          prepare<kwise::flat_map<Key, word>>(workload, keys, size),
                          prepare<absl::flat_hash_map<Key, word>>(workload, keys, size)};
    std::array<std::array<double, rounds>, names.size()> ratios{};
    for (std::size_t round = 0; round < rounds; ++round) {
      std::array<std::size_t, 4> order{0, 1, 2, 3};
      std::array<double, 4> seconds{};
      std::array<word, 4> results{};
      kwise::shuffle(order, words);
      for (const std::size_t who : order) {
        const auto start = std::chrono::steady_clock::now();
        results[who] = runs[who]();
        seconds[who] = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      }
      if (std::ranges::count(results, results[0]) != std::ssize(results)) std::abort();
      for (std::size_t who = 0; who < names.size(); ++who) {
        ratios[who][round] = seconds[who] / seconds.back();
        mean_logs[who][round] += std::log(ratios[who][round]) / sizes.size();
      }
    }
    for (std::size_t who = 0; who < names.size(); ++who) {
      std::ranges::sort(ratios[who]);
      by_size[who] += ' ' + std::to_string(ratios[who][rounds / 2]).substr(0, 4);
    }
  }
  for (std::size_t who = 0; who < names.size(); ++who) {
    std::ranges::sort(mean_logs[who]);
    std::printf("%-12s %-14s %.2f [%.2f, %.2f]   by size:%s\n", workload.data(), names[who],
                std::exp(mean_logs[who][rounds / 2]), std::exp(mean_logs[who][1]), std::exp(mean_logs[who][rounds - 2]),
                by_size[who].c_str());
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string_view> asked(argv + 1, argv + argc);
  const auto is_asked = [&](std::string_view name) { return asked.empty() || std::ranges::count(asked, name) != 0; };
  for (const char* workload : {"find", "batch", "fill-erase", "iterate"}) {
    if (is_asked(workload)) compare<word>(workload);
  }
  if (is_asked("string-hits")) compare<std::string>("string-hits");
}
