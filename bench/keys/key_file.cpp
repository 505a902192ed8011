#include "bench/keys/key_file.hpp"

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "bench/keys/absent_keys.hpp"
#include "bench/keys/key_cell.hpp"
#include "reports/results/recording.hpp"

namespace kwise {
namespace {

/// Keeps the first of each. Returns how many went.
template <class Key>
std::size_t drop_repeats(std::vector<Key>& keys) {
  // The time goes on cache and page misses, so the set holds short places and not keys.
  using place = std::uint32_t;
  if (!std::in_range<place>(keys.size())) throw std::length_error("a key file holds fewer than 2^32 keys");
  const auto hash = [&keys](place at) { return absl::Hash<Key>{}(keys[at]); };
  const auto equal = [&keys](place a, place b) { return keys[a] == keys[b]; };
  absl::flat_hash_set<place, decltype(hash), decltype(equal)> seen(0, hash, equal);
  seen.reserve(keys.size());
  constexpr place lookahead = 8;
  place kept = 0;
  for (place i = 0; i < keys.size(); ++i) {
    throw_if_interrupted();
    if (keys.size() - i > lookahead) seen.prefetch(i + lookahead);
    if (kept != i) keys[kept] = std::move(keys[i]);
    if (seen.insert(kept).second) ++kept;
  }
  const std::size_t dropped = keys.size() - kept;
  keys.resize(kept);
  return dropped;
}

string_keys with_absent(std::vector<std::string> stored, std::span<const std::string> all, word_stream& words) {
  const std::size_t count = stored.size();
  const auto spare = all.subspan(count, std::min(count, all.size() - count));
  string_keys keys{std::move(stored), {spare.begin(), spare.end()}};
  if (spare.size() < count) {
    std::ranges::move(detail::derive_absent(all, count - spare.size(), words), std::back_inserter(keys.absent));
  }
  return keys;
}

integer_keys with_absent(std::vector<std::uint64_t> stored, std::span<const std::uint64_t> all, std::uint64_t max_key,
                         word_stream& words) {
  const std::size_t count = stored.size();
  integer_keys keys{std::move(stored), {}};
  for (std::size_t i = count; i < all.size() && keys.absent.size() < count; ++i) {
    if (all[i] <= max_key) keys.absent.push_back(all[i]);
  }
  if (keys.absent.size() < count) {
    std::ranges::copy(detail::derive_absent(all, count - keys.absent.size(), max_key, words),
                      std::back_inserter(keys.absent));
  }
  return keys;
}

}  // namespace

key_file::key_file(std::string name, key_list keys, std::string format)
    : name_(std::move(name)), keys_(std::move(keys)), format_(std::move(format)) {
  duplicates_ = std::visit([](auto& list) { return drop_repeats(list); }, keys_);
}

bool key_file::has_strings() const { return std::holds_alternative<std::vector<std::string>>(keys_); }

std::optional<std::size_t> key_file::size() const {
  return std::visit([](const auto& keys) { return keys.size(); }, keys_);
}

key_list key_file::take_stored(std::size_t count, std::uint64_t max_key, word_stream /*words*/) const {
  if (count > *size()) {
    throw input_error(fmt::format("'{}' has {}, too few for {}; choose a smaller size or load, or other keys", name_,
                                  detail::counted(*size(), "distinct key"), detail::counted(count, "stored key")));
  }
  key_list first = std::visit(
      [count](const auto& keys) {
        return key_list(std::vector(keys.begin(), keys.begin() + static_cast<std::ptrdiff_t>(count)));
      },
      keys_);
  if (const auto* integers = std::get_if<std::vector<std::uint64_t>>(&first)) {
    require_in_domain(name_, *integers, max_key);
  }
  return first;
}

any_keys key_file::take(std::size_t count, std::uint64_t max_key, word_stream words) const {
  using integers = std::vector<std::uint64_t>;
  using strings = std::vector<std::string>;
  key_list stored = take_stored(count, max_key, words);
  if (has_strings()) return with_absent(std::get<strings>(std::move(stored)), std::get<strings>(keys_), words);
  integer_keys keys = with_absent(std::get<integers>(std::move(stored)), std::get<integers>(keys_), max_key, words);
  if (keys.absent.size() < count) {
    throw input_error(fmt::format(
        "the family takes keys up to {}, which leaves too few absent keys beside {} of '{}'; choose a smaller size or "
        "a wider family",
        max_key, detail::counted(count, "key"), name_));
  }
  return keys;
}

void key_file::require_fit(std::size_t count, std::uint64_t max_key, word_stream words) const {
  const auto* const integers = std::get_if<std::vector<std::uint64_t>>(&keys_);
  const bool may_run_out = count > *size() || (integers != nullptr && max_key / 2 < integers->size());
  if (may_run_out) static_cast<void>(take(count, max_key, words));
  if (integers != nullptr) require_in_domain(name_, std::span(*integers).first(count), max_key);
}

std::string key_file::description() const {
  return fmt::format("{}: {}, read as {}; {} dropped", name_, detail::counted(*size(), "key"), format_,
                     detail::counted(duplicates_, "duplicate"));
}

}  // namespace kwise
