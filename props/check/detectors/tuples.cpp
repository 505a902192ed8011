#include "props/check/detectors/tuples.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <unordered_map>

namespace kwise::check::detail {
namespace {

/// Byte i of the number goes to places[i] of a string of zeros.
key_view string_view_at(std::size_t size, const std::vector<std::size_t>& places) {
  return {low_mask(static_cast<unsigned>(8 * places.size())), [size, places](std::uint64_t number) {
            std::string bytes(size, '\0');
            for (const std::size_t place : places) {
              bytes[place] = static_cast<char>(number & 0xff);
              number >>= 8;
            }
            return subject_key(std::move(bytes));
          }};
}

void add_string_views(std::vector<key_view>& views, const subject_spec& spec) {
  std::vector<std::size_t> sizes;
  for (const std::size_t wanted : {8U, 16U, 4U, 32U, 3U, 12U, 24U, 1U, 2U, 7U, 17U, 64U, 65U, 200U, 1025U}) {
    const std::size_t size = std::clamp(wanted, spec.min_bytes, spec.max_bytes);
    if (std::ranges::find(sizes, size) != sizes.end()) continue;
    sizes.push_back(size);
    std::vector<std::size_t> front;
    std::vector<std::size_t> back;
    std::vector<std::size_t> spread;
    for (std::size_t i = 0; i < std::min<std::size_t>(size, 8); ++i) {
      front.push_back(i);
      back.push_back(size - 1 - i);
      spread.push_back(i * size / 8);
    }
    views.push_back(string_view_at(size, front));
    if (size > 1) views.push_back(string_view_at(size, back));
    if (size > 8) views.push_back(string_view_at(size, spread));
  }
}

/// Calls `visit` with each subset of `size` of the first `count` numbers, until `limit` have been visited.
void for_each_subset(std::size_t count, std::size_t size, std::size_t limit,
                     const std::function<void(std::span<const std::size_t>)>& visit) {
  std::vector<std::size_t> chosen(size);
  for (std::size_t i = 0; i < size; ++i) chosen[i] = i;
  // In this order all subsets of the first few come before any that uses a later one.
  for (; limit != 0 && chosen.back() < count; --limit) {
    visit(chosen);
    std::size_t moved = 0;
    for (; moved + 1 < size && chosen[moved] + 1 == chosen[moved + 1]; ++moved) chosen[moved] = moved;
    ++chosen[moved];
  }
}

}  // namespace

std::vector<key_view> key_views(const subject_spec& spec) {
  std::vector<key_view> views;
  if (spec.takes_integers) {
    views.push_back({spec.max_key, [](std::uint64_t number) { return subject_key(number); }});
    for (const mixer& each : common_mixers()) {
      if (low_mask(each.bits) > spec.max_key) continue;
      views.push_back({low_mask(each.bits), [&each](std::uint64_t number) {
                         each.undo({&number, 1});
                         return subject_key(number);
                       }});
    }
  }
  if (spec.takes_bytes) add_string_views(views, spec);
  return views;
}

std::vector<int> difference_weights(std::size_t size) {
  std::vector<int> weights{1};
  for (int i = 1; i < static_cast<int>(size); ++i)
    weights.push_back(-weights.back() * (static_cast<int>(size) - i) / i);
  return weights;
}

tuple_list suspect_tuples(std::span<const subject_key> suspects, std::size_t most_keys) {
  constexpr std::size_t most_of_a_size = 1000;
  tuple_list tuples;
  for (std::size_t size = 1; size <= std::min(most_keys, suspects.size()); ++size) {
    const auto add = [&](std::span<const std::size_t> places) {
      key_tuple tuple{.weights = difference_weights(size)};
      for (const std::size_t place : places) tuple.keys.push_back(suspects[place]);
      tuples.push_back(tuple);
      if (size < 4 || size % 2 != 0) return;
      for (std::size_t i = 0; i < size; ++i) tuple.weights[i] = std::popcount(i) % 2 == 0 ? 1 : -1;
      tuples.push_back(tuple);
    };
    for_each_subset(suspects.size(), size, most_of_a_size, add);
    // A long list is more likely to have related keys next to each other than among its first few.
    for (std::size_t first = 8; size > 1 && first + size <= std::min(suspects.size(), most_of_a_size); ++first) {
      std::vector<std::size_t> places(size);
      for (std::size_t i = 0; i < size; ++i) places[i] = first + i;
      add(places);
    }
  }
  return tuples;
}

tuple_list with_size(tuple_list tuples, std::size_t size) {
  std::erase_if(tuples, [size](const key_tuple& tuple) { return tuple.keys.size() != size; });
  return tuples;
}

void append_tuples(tuple_list& tuples, tuple_list more) { std::ranges::move(more, std::back_inserter(tuples)); }

tuple_group::tuple_group(std::span<const key_tuple> tuples, const sampler& source, std::size_t most_keys,
                         double most_cost, double tuple_cost)
    : cost(source.spec().cost.draw) {
  std::unordered_map<subject_key, std::size_t> places;
  for (const key_tuple& tuple : tuples) {
    const bool full = keys.size() + tuple.keys.size() > most_keys || cost > most_cost;
    if (!keys.empty() && (full || tuple.keys[0].index() != keys[0].index())) break;
    cost += tuple_cost;
    members.emplace_back();
    for (const subject_key& key : tuple.keys) {
      const auto [entry, is_new] = places.try_emplace(key, keys.size());
      members.back().push_back(entry->second);
      if (!is_new) continue;
      keys.push_back(key);
      cost += source.key_cost(key);
    }
  }
}

std::vector<std::span<const std::uint64_t>> tuple_group::columns(std::size_t tuple, const value_matrix& matrix) const {
  std::vector<std::span<const std::uint64_t>> picked;
  picked.reserve(members[tuple].size());
  for (const std::size_t place : members[tuple]) {
    for (std::size_t word = 0; word < matrix.value_words; ++word) picked.push_back(matrix.of_key(place, word));
  }
  return picked;
}

}  // namespace kwise::check::detail
