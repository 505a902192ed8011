#include "reports/results/shards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "support/input_error.hpp"

namespace kwise {
namespace {

std::optional<std::size_t> shard_number_in(std::string_view text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// Whole numbers add up alike everywhere. None is 0, so that the smallest steps are spread too.
std::uint64_t expected_milliseconds(const step& each) {
  return 1 + static_cast<std::uint64_t>(std::clamp(each.expected_seconds * 1000, 0.0, 0x1p40));
}

/// What goes to one shard: a group, or a step that has none.
struct plan_piece {
  std::vector<std::size_t> steps;
  std::uint64_t milliseconds = 0;
  bool reads_caches = false;
};

class plan_split {
 public:
  plan_split(const plan& steps, std::size_t count) : steps_(steps), shard_of_(steps.size()) {
    repeats_cache_steps_ = std::ranges::count(steps, cache_role::reads, &step::caches) != 0;
    std::vector<plan_piece> pieces = gather_pieces();
    pieces_ = pieces.size();
    std::ranges::stable_sort(pieces, std::greater(), &plan_piece::milliseconds);
    shards_.resize(std::min(count, pieces.size()));
    for (const plan_piece& piece : pieces) {
      const auto end_with_piece = [&](const shard_load& load) {
        return load.milliseconds + piece.milliseconds + (piece.reads_caches && !load.reads_caches ? cache_time_ : 0);
      };
      // An idle shard comes first even if it must measure the caches: nobody should pay for a machine that does
      // nothing.
      const auto soonest = std::ranges::min_element(
          shards_, {}, [&](const shard_load& load) { return load.milliseconds == 0 ? 0 : end_with_piece(load); });
      *soonest = {end_with_piece(*soonest), soonest->reads_caches || piece.reads_caches};
      for (const std::size_t i : piece.steps) shard_of_[i] = static_cast<std::size_t>(soonest - shards_.begin()) + 1;
    }
  }

  [[nodiscard]] std::size_t pieces() const { return pieces_; }

  [[nodiscard]] bool runs(std::size_t shard, std::size_t position) const {
    if (!is_repeated(steps_[position])) return shard_of_[position] == shard;
    return shard <= shards_.size() && shards_[shard - 1].reads_caches;
  }

  [[nodiscard]] std::string digest() const {
    std::string text;
    for (std::size_t i = 0; i < steps_.size(); ++i) text += fmt::format("{} {}\n", shard_of_[i], steps_[i].title);
    return digest_of(text);
  }

 private:
  struct shard_load {
    std::uint64_t milliseconds = 0;
    bool reads_caches = false;
  };

  [[nodiscard]] bool is_repeated(const step& each) const {
    return repeats_cache_steps_ && each.caches == cache_role::measures;
  }

  std::vector<plan_piece> gather_pieces() {
    std::vector<plan_piece> pieces;
    std::map<std::string, std::size_t> piece_of_group;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const step& each = steps_[i];
      if (is_repeated(each)) {
        cache_time_ += expected_milliseconds(each);
        continue;
      }
      const std::size_t place =
          each.group.empty() ? pieces.size() : piece_of_group.try_emplace(each.group, pieces.size()).first->second;
      plan_piece& piece = place == pieces.size() ? pieces.emplace_back() : pieces[place];
      piece.steps.push_back(i);
      piece.milliseconds += expected_milliseconds(each);
      piece.reads_caches = piece.reads_caches || each.caches == cache_role::reads;
    }
    return pieces;
  }

  const plan& steps_;
  std::vector<std::size_t> shard_of_;  // from 1, and 0 for a step that is repeated
  std::vector<shard_load> shards_;
  std::size_t pieces_ = 0;
  std::uint64_t cache_time_ = 0;
  bool repeats_cache_steps_ = false;
};

}  // namespace

shard_choice parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = shard_number_in(text.substr(0, slash));
  const auto count = slash == std::string_view::npos ? std::nullopt : shard_number_in(text.substr(slash + 1));
  if (!index || !count || *count == 0) {
    throw input_error(fmt::format("--shard takes I/N, such as 2/8 for the second of eight, not '{}'", text));
  }
  if (*index == 0) {
    throw input_error(fmt::format(
        "shards count from 1, so there is no shard {}; if your job array counts from 0, add 1: --shard $((ID + 1))/{}",
        text, *count));
  }
  if (*index > *count) throw input_error(fmt::format("there is no shard {}; I goes from 1 to N in --shard I/N", text));
  return {*index, *count};
}

shard_plan take_shard(const plan& steps, shard_choice choice, std::string command) {
  const plan_split split(steps, choice.count);
  shard_plan part{.record = {choice.index, choice.count, std::move(command), split.digest()}, .pieces = split.pieces()};
  std::uint64_t own_time = 0;
  std::uint64_t whole_time = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    whole_time += expected_milliseconds(steps[i]);
    if (!split.runs(choice.index, i)) continue;
    own_time += expected_milliseconds(steps[i]);
    part.steps.push_back(steps[i]);
    part.record.steps.push_back({.number = i + 1});
  }
  if (whole_time != 0) part.share = static_cast<double>(own_time) / static_cast<double>(whole_time);
  return part;
}

std::string digest_of(std::string_view text) {
  std::uint64_t state = 0xcbf29ce484222325;  // FNV-1a
  for (const char byte : text) state = (state ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return fmt::format("{:016x}", state);
}

}  // namespace kwise
