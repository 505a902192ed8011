#include "bench/keys/key_set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <concepts>

#include "bench/keys/everyday_sequences.hpp"
#include "bench/keys/key_sequences.hpp"
#include "bench/keys/real_keys.hpp"
#include "reports/results/recording.hpp"
#include "support/input_error.hpp"
#include "support/memory_budget.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

using shared_keys = std::shared_ptr<const key_source>;

template <class Key>
class key_generator final : public key_source {
 public:
  using sequence_maker = std::function<detail::key_sequence<Key>(const detail::sequence_request&)>;

  key_generator(std::string_view name, sequence_maker start) : name_(name), start_(std::move(start)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] bool has_strings() const override { return !are_integers; }
  [[nodiscard]] std::optional<std::size_t> size() const override { return std::nullopt; }

  [[nodiscard]] any_keys take(std::size_t count, std::uint64_t max_key, word_stream words) const override {
    return generate(count, count, max_key, words);
  }

  [[nodiscard]] key_list take_stored(std::size_t count, std::uint64_t max_key, word_stream words) const override {
    return generate(count, 0, max_key, words).stored;
  }

  void require_fit(std::size_t count, std::uint64_t max_key, word_stream words) const override {
    if (!are_integers || count == 0) return;
    const detail::key_sequence<Key> next = start(count, count, max_key, words);
    if (max_key == UINT64_MAX) return;
    for (std::size_t done = 0; done < 2 * count; done += batch_size) {
      read(next, std::min(batch_size, 2 * count - done), max_key);
    }
  }

 private:
  static constexpr bool are_integers = std::same_as<Key, std::uint64_t>;
  static constexpr std::size_t batch_size = 2048;

  key_set<Key> generate(std::size_t stored, std::size_t absent, std::uint64_t max_key, const word_stream& words) const {
    if (stored == 0) return {};
    // Asking the system takes longer than making a small set.
    if (const double count = static_cast<double>(stored) + static_cast<double>(absent); count > 0x1p22) {
      require_memory(count * (are_integers ? 8 : 64), fmt::format("{} keys", format_size(count)));
    }
    const detail::key_sequence<Key> next = start(stored, absent, max_key, words);
    key_set<Key> keys;
    keys.stored = read(next, stored, max_key);
    keys.absent = read(next, absent, max_key);
    return keys;
  }

  [[nodiscard]] detail::key_sequence<Key> start(std::size_t stored, std::size_t absent, std::uint64_t max_key,
                                                const word_stream& words) const {
    if (are_integers && stored + absent - 1 > max_key) {
      throw input_error(
          fmt::format("the family takes keys up to {}, which is too few for {} stored and {} absent keys; choose a "
                      "smaller size or a wider family",
                      max_key, stored, absent));
    }
    return start_({stored, stored + absent, max_key, words});
  }

  std::vector<Key> read(const detail::key_sequence<Key>& next, std::size_t count, std::uint64_t max_key) const {
    std::vector<Key> keys;
    keys.reserve(count);
    while (keys.size() < count) {
      throw_if_interrupted();
      const std::size_t made = keys.size();
      keys.resize(std::min(count, made + batch_size));
      const std::span<Key> batch = std::span(keys).subspan(made);
      next(batch);
      if constexpr (are_integers) require_in_domain(name_, batch, max_key);
    }
    return keys;
  }

  std::string name_;
  sequence_maker start_;
};

template <auto Sequence, class Key = std::uint64_t>
shared_keys generator_of(std::string_view name) {
  return std::make_shared<key_generator<Key>>(name, Sequence);
}

shared_keys progression(std::string_view name, std::uint64_t stride) {
  return std::make_shared<key_generator<std::uint64_t>>(name, std::bind_front(detail::stride_sequence, stride));
}

/// For a name of the form "kind:N". `Sequence` takes N and the request.
template <auto Sequence>
shared_keys generator_with_number(std::string_view name) {
  const std::string_view kind = name.substr(0, name.find(':'));
  const std::uint64_t number = parse_count(name.substr(kind.size() + 1), fmt::format("the N of {}:N", kind));
  if (number == 0) throw input_error(fmt::format("{0}:0 would make keys the same; give {0} an N of 1 or more", kind));
  return std::make_shared<key_generator<std::uint64_t>>(fmt::format("{}:{}", kind, number),
                                                        std::bind_front(Sequence, number));
}

detail::key_sequence<std::uint64_t> pointer_sequence(std::uint64_t bytes, const detail::sequence_request& request) {
  constexpr std::uint64_t mapped_region = 0x7f3a00000000;
  return detail::progression_sequence(mapped_region, bytes, request);
}

template <std::uint64_t TicksPerSecond>
detail::key_sequence<std::uint64_t> time_sequence(std::uint64_t seconds, const detail::sequence_request& request) {
  constexpr std::uint64_t start_of_2024 = 1'704'067'200;
  return detail::progression_sequence(start_of_2024 * TicksPerSecond, uint128{seconds} * TicksPerSecond, request);
}

template <unsigned Fields>
detail::key_sequence<std::uint64_t> fields_sequence(std::uint64_t bits, const detail::sequence_request& request) {
  return detail::packed_sequence(Fields, bits, request);
}

template <auto TextOf>
shared_keys text_generator(std::string_view name) {
  return std::make_shared<key_generator<std::string>>(name, std::bind_front(detail::text_sequence, TextOf));
}

struct named_key_source {
  std::string_view name;
  std::string_view summary;
  shared_keys (*make)(std::string_view name);

  [[nodiscard]] bool answers_to(std::string_view typed) const {
    return name.ends_with(":N") ? typed.starts_with(name.substr(0, name.size() - 1)) : typed == name;
  }
};

constexpr auto named_key_sources = std::to_array<named_key_source>({
    {"random", "distinct random integers from the family's whole domain", generator_of<detail::random_sequence>},
    {"dense", "0, 1, 2, ...", [](std::string_view name) { return progression(name, 1); }},
    {"stride:N", "0, N, 2N, ...", generator_with_number<detail::stride_sequence>},
    {"pointers:N", "the addresses of objects N bytes apart", generator_with_number<pointer_sequence>},
    {"seconds:N", "Unix times N seconds apart", generator_with_number<time_sequence<1>>},
    {"milliseconds:N", "the same times, in milliseconds", generator_with_number<time_sequence<1'000>>},
    {"microseconds:N", "the same times, in microseconds", generator_with_number<time_sequence<1'000'000>>},
    {"nanoseconds:N", "the same times, in nanoseconds", generator_with_number<time_sequence<1'000'000'000>>},
    {"pairs:N", "x << N | y, for x and y in a near-square", generator_with_number<fields_sequence<2>>},
    {"triples:N", "x << 2N | y << N | z, in a near-cube", generator_with_number<fields_sequence<3>>},
    {"doubles:N", "the bits of the doubles 0, 1/N, 2/N, ...", generator_with_number<detail::doubles_sequence>},
    {"swapped", "a counter with its bytes reversed", generator_of<detail::swapped_sequence>},
    {"digits", "a counter's eight decimal digits, as the bytes of a word", generator_of<detail::digits_sequence>},
    {"grid", "i + j * 2^32, for i and j in a near-square", generator_of<detail::grid_sequence>},
    {"intervals", "eight runs of consecutive integers, far apart", generator_of<detail::intervals_sequence>},
    {"hypercube", "a counter's bits dealt out over the 8 bytes", generator_of<detail::hypercube_sequence>},
    {"subspace", "a random linear subspace over GF(2)", generator_of<detail::subspace_sequence>},
    {"subfield", "the subfields of GF(2^64), from the smallest up", generator_of<detail::subfield_sequence>},
    {"strings", "random strings, half of 6 to 15 bytes and half of 16 to 64",
     generator_of<detail::string_sequence, std::string>},
    {"decimal", "the strings 0, 1, 2, ...", text_generator<detail::decimal_text>},
    {"letters", "the strings a, b, ..., z, aa, ab, ...", text_generator<detail::letters_text>},
    {"names", "the strings user:00000000, user:00000001, ...", text_generator<detail::name_text>},
    {"urls", "web addresses that differ only at their end", text_generator<detail::url_text>},
    {"paths", "file names that differ only in their middle", text_generator<detail::path_text>},
    {"uuids", "UUIDs that differ only at their start", text_generator<detail::uuid_text>},
    {"hosts", "the strings 10.0.0.0, 10.0.0.1, ...", text_generator<detail::host_text>},
    {"words", "an English word list (package wamerican)",
     [](std::string_view) -> shared_keys { return detail::word_keys("/usr/share/dict/american-english"); }},
    {"macs", "the 24-bit prefixes of MAC addresses (package ieee-data)",
     [](std::string_view) -> shared_keys { return detail::mac_keys("/usr/share/ieee-data/oui.csv"); }},
});

}  // namespace

key_list key_source::take_stored(std::size_t count, std::uint64_t max_key, word_stream words) const {
  return std::visit([](auto&& keys) { return key_list(std::move(keys.stored)); }, take(count, max_key, words));
}

void key_source::require_fit(std::size_t count, std::uint64_t max_key, word_stream words) const {
  static_cast<void>(take(count, max_key, words));
}

void require_in_domain(std::string_view source, std::span<const std::uint64_t> keys, std::uint64_t max_key) {
  const auto outside = std::ranges::find_if(keys, [max_key](std::uint64_t key) { return key > max_key; });
  if (outside == keys.end()) return;
  throw input_error(
      fmt::format("'{}' has the key {}, but the family takes keys up to {}; choose other keys or a wider family",
                  source, *outside, max_key));
}

std::vector<key_generator_entry> key_generators() {
  std::vector<key_generator_entry> entries;
  entries.reserve(named_key_sources.size());
  for (const auto& source : named_key_sources)
    entries.push_back({std::string(source.name), std::string(source.summary)});
  return entries;
}

bool names_generated_keys(std::string_view name) {
  return std::ranges::any_of(named_key_sources, [name](const auto& source) { return source.answers_to(name); });
}

std::shared_ptr<const key_source> generated_keys(std::string_view name) {
  std::vector<std::string> known;
  for (const auto& source : named_key_sources) {
    if (source.answers_to(name)) return source.make(name);
    known.emplace_back(source.name);
  }
  throw unknown_name("key set", name, known);
}

}  // namespace kwise
