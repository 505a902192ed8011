// The key sets that a program may have by accident.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "bench/stress/searches.hpp"

namespace kwise::detail {
namespace {

class pattern_list {
 public:
  explicit pattern_list(const search_scope& scope) : scope_(scope) {}

  void add(std::string group, const std::string& name, std::string words) {
    patterns.push_back(generated_pattern(scope_, name, std::move(words), std::move(group)));
  }

  void add_stride(std::uint64_t stride) {
    add("strides", fmt::format("stride:{}", stride), "multiples of " + factored(stride));
  }

  std::vector<key_pattern> patterns;

 private:
  const search_scope& scope_;
};

void add_strides(pattern_list& list) {
  list.add("ids", "dense", "consecutive integers");
  list.add("ids", "intervals", "eight runs of consecutive integers");
  for (unsigned shift = 1; shift < 60; ++shift) list.add_stride(std::uint64_t{1} << shift);
  for (std::uint64_t stride = 10; stride <= 1'000'000'000'000; stride *= 10)
    list.add("strides", fmt::format("stride:{}", stride), fmt::format("multiples of {}", stride));
  for (const int bytes : {8, 16, 24, 32, 40, 48, 64, 80, 96, 128, 256, 1024, 4096, 4112, 1 << 16, 1 << 21})
    list.add("addresses", fmt::format("pointers:{}", bytes), fmt::format("addresses {} bytes apart", bytes));
}

void add_times(pattern_list& list) {
  for (const auto& [seconds, period] : {std::pair{1, "seconds"}, {60, "minutes"}, {3600, "hours"}, {86400, "days"}}) {
    for (const char* unit : {"seconds", "milliseconds", "microseconds", "nanoseconds"})
      list.add("times", fmt::format("{}:{}", unit, seconds), fmt::format("whole {} as Unix times in {}", period, unit));
  }
}

void add_packings(pattern_list& list) {
  for (const int bits : {10, 12, 16, 20, 22, 24, 32, 40, 48, 56})
    list.add("packed", fmt::format("pairs:{}", bits), fmt::format("two small numbers packed as x << {} | y", bits));
  for (const int bits : {8, 10, 16, 21}) {
    list.add("packed", fmt::format("triples:{}", bits),
             fmt::format("three small numbers packed as x << {} | y << {} | z", 2 * bits, bits));
  }
  for (const int bits : {16, 32}) {
    list.add("packed", fmt::format("stride:{}", (std::uint64_t{1} << bits) + 1),
             fmt::format("the pairs (x, x) packed as x << {} | x", bits));
  }
  list.add("doubles", "doubles:1", "whole numbers as doubles");
  for (const int divisor : {10, 100})
    list.add("doubles", fmt::format("doubles:{}", divisor), fmt::format("multiples of 1/{} as doubles", divisor));
  list.add("bytes", "swapped", "a counter with its bytes reversed");
  list.add("bytes", "digits", "eight decimal digits read as one word");
}

void add_texts(pattern_list& list) {
  for (const key_generator_entry& generator : key_generators()) {
    for (const char* name : {"decimal", "letters", "names", "urls", "paths", "uuids", "hosts"}) {
      if (generator.name == name) list.add(name, name, generator.summary);
    }
  }
}

}  // namespace

std::string factored(std::uint64_t number) {
  const int twos = std::countr_zero(number);
  if (number <= 1 << 16 || twos < 8) return std::to_string(number);
  return number >> twos == 1 ? fmt::format("2^{}", twos) : fmt::format("{} * 2^{}", number >> twos, twos);
}

key_pattern generated_pattern(const search_scope& scope, const std::string& name, std::string words,
                              std::string group) {
  return {name, std::move(words), std::move(group), [&scope, source = generated_keys(name)]() -> key_list {
            try {
              key_list keys = source->take_stored(scope.keys(), scope.max_key, scope.words.fork("generators"));
              if (auto* const strings = std::get_if<string_list>(&keys)) {
                for (std::string& key : *strings) {
                  if (key.size() > scope.request.lengths.max) return {};
                  key.resize(std::max(key.size(), scope.request.lengths.min), '_');
                }
              }
              return keys;
            } catch (const input_error&) {
              return {};  // the domain has no room for this pattern
            }
          }};
}

search_result everyday_patterns(const search_scope& scope) {
  pattern_list list(scope);
  if (scope.request.strings) {
    add_texts(list);
    return {"counters as text, alone and inside names, web addresses, paths and UUIDs", std::move(list.patterns)};
  }
  add_strides(list);
  add_times(list);
  add_packings(list);
  return {"ids, strides, addresses, times, packed numbers and doubles", std::move(list.patterns)};
}

}  // namespace kwise::detail
