#include "bench/timing/hashing.hpp"

#include <algorithm>
#include <kwise/draw.hpp>
#include <stdexcept>

#include "bench/keys/vetting.hpp"
#include "bench/machine/paired_times.hpp"
#include "bench/machine/stopwatch.hpp"
#include "bench/timing/contender.hpp"
#include "bench/timing/user_contenders.hpp"

namespace kwise {
namespace {

std::uint64_t hash_all(const timed_hasher& hasher, operation op, std::span<const std::uint64_t> keys) {
  return hasher.integers(op, keys);
}
std::uint64_t hash_all(const timed_hasher& hasher, operation op, std::span<const std::string> keys) {
  return hasher.strings(op, keys);
}

struct hashing_contender {
  label_set labels;
  std::function<timed_hasher(const word_stream&)> draw;
};

/// The first is `absl::Hash`.
std::vector<hashing_contender> hashing_contenders(const hashing_request& request) {
  std::vector<hashing_contender> contenders;
  const auto add_inlined = [&](std::string_view table, std::string_view family) {
    contenders.push_back({{{"table", table}, {"family", family}},
                          [family](const word_stream& words) { return draw_timed_hasher(family, words); }});
  };
  add_inlined("absl", own_hash);
  if (request.own.empty()) {
    for (const std::string& family : request.families) add_inlined(no_part, family);
    return contenders;
  }
  for (const family_entry* family : called_alike(request.own, request.families)) {
    contenders.push_back({{{"table", no_part}, {"family", family->name}, {"call", two_pointer_call}},
                          [family](const word_stream& words) { return draw_timed_hasher(*family, words); }});
  }
  return contenders;
}

template <class Key>
void time_hashing(const hashing_request& request, operation op, std::span<const Key> keys, recorder& sink) {
  const std::vector<hashing_contender> families = hashing_contenders(request);
  const std::size_t repeats = request.settings.by_effort<std::size_t>(1 << 15, 1 << 17, 1 << 19) / keys.size() + 1;
  word_stream words = word_stream(request.settings.seed).fork("hashing");

  std::vector<round_times> times(families.size());
  repeater turns(sink);
  for (std::size_t round = 0; round < rounds_for(request.settings); ++round) {
    for (const std::size_t i : turn_order(families.size(), words)) {
      throw_if_interrupted();
      const timed_hasher hasher = families[i].draw(words.fork(round));
      const std::uint64_t expected = hash_all(hasher, operation::hash, keys) * repeats;  // also warms the tables up
      std::uint64_t sum = 0;
      double seconds = 0;
      turns.run([&] {
        sum = 0;
        seconds = time_pass([&] {
          for (std::size_t repeat = 0; repeat < repeats; ++repeat) sum += hash_all(hasher, op, keys);
        });
      });
      if (sum != expected)
        throw std::logic_error(families[i].labels.at("family").text() + " gave two answers for the same keys");
      times[i].nanoseconds.push_back(seconds * 1e9 / static_cast<double>(repeats * keys.size()));
    }
  }
  for (std::size_t i = 0; i < families.size(); ++i) {
    const label_set labels =
        with_labels(families[i].labels, {{"keys", request.keys->name()}, {"operation", to_string(op)}});
    record_times(sink, with_labels(request.labels, labels), times[i], times[0]);
  }
}

void run_hashing(const hashing_request& request, recorder& sink) {
  const std::uint64_t max_key = shared_max_key(request.families, request.own);
  word_stream words = word_stream(request.settings.seed).fork("keys");
  any_keys keys = request.keys->take(keys_for_hashing(*request.keys, max_key), max_key, words);
  const vetted_run guard(request.own, keys, request.settings);
  std::visit(
      [&]<class Key>(key_set<Key>& set) {
        shuffle(set.stored, words);
        for (const operation op : request.operations) time_hashing<Key>(request, op, set.stored, sink);
      },
      keys);
}

}  // namespace

std::size_t keys_for_hashing(const key_source& keys, std::uint64_t max_key) {
  // Integers stay in the first cache. Strings must be too many for the branch predictor to learn their lengths.
  const std::size_t wanted = keys.has_strings() ? 1 << 16 : sizes_within({1 << 10}, max_key).front();
  return std::min(wanted, keys.size().value_or(wanted));
}

step hashing_step(hashing_request request) {
  const auto timings = static_cast<double>((request.families.size() + request.own.size()) * request.operations.size());
  return {"hashing " + request.keys->name() + " keys", timings * request.settings.by_effort(0.003, 0.015, 0.1),
          [request = std::move(request)](recorder& sink) { run_hashing(request, sink); }};
}

}  // namespace kwise
