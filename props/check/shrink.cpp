#include "props/check/shrink.hpp"

#include <algorithm>
#include <cmath>

#include "props/check/binomial.hpp"

namespace kwise::check::detail {
namespace {

class shrinker {
 public:
  explicit shrinker(search& hunt) : hunt_(hunt), best_(hunt.found()->happening), seen_(hunt.found()->seen) {
    constexpr double trial_surprise = 16;
    const double surprise_per_draw = surprise(seen_.frequency(), 1, seen_.allowed);
    draws_ = static_cast<std::size_t>(std::max({16.0, 16 / seen_.frequency(), trial_surprise / surprise_per_draw}));
  }

  void run() {
    if (best_.keys[0].index() == 0) {
      shrink_numbers();
    } else {
      cut_front();
      for_each_stretch([](std::string& bytes, const std::string& /*first*/, std::size_t at, std::size_t size) {
        if (at < bytes.size()) bytes.erase(at, size);
      });
      for_each_stretch([](std::string& bytes, const std::string& first, std::size_t at, std::size_t size) {
        for (; size != 0 && at < std::min(bytes.size(), first.size()); ++at, --size) bytes[at] = first[at];
      });
    }
    if (best_ != hunt_.found()->happening) hunt_.improve_witness(best_, draws_);
  }

 private:
  template <class Key, class Change>
  bool try_changing(Change change) {
    event smaller = best_;
    for (subject_key& key : smaller.keys) change(std::get<Key>(key));
    if (smaller == best_ || objection_to(smaller, hunt_.spec(), hunt_.claimed())) return false;
    constexpr double request_nanoseconds = 50e3;
    const double cost = request_nanoseconds + static_cast<double>(draws_) * hunt_.source().draw_cost(smaller.keys);
    if (cost > allowance_) return false;
    allowance_ -= cost;
    const evidence trial = hunt_.source().measure(smaller, hunt_.claimed(), draws_);
    if (trial.frequency() - trial.allowed < 0.8 * (seen_.frequency() - seen_.allowed)) return false;
    best_ = std::move(smaller);
    return true;
  }

  void shrink_numbers() {
    const std::uint64_t least = std::get<std::uint64_t>(std::ranges::min(best_.keys));
    try_changing<std::uint64_t>([least](std::uint64_t& key) { key -= least; });
    for (unsigned bit = 64; bit-- > 0;)
      try_changing<std::uint64_t>([bit](std::uint64_t& key) { key &= ~(std::uint64_t{1} << bit); });
    while (try_changing<std::uint64_t>([](std::uint64_t& key) { key >>= 1; })) {
    }
  }

  /// A hash's blocks need not be a power of two long, so this tries every cut near the keys' first difference.
  void cut_front() {
    constexpr std::size_t most_cuts = 64;
    const std::string first = std::get<std::string>(best_.keys[0]);
    std::size_t shared = first.size();
    for (const subject_key& key : best_.keys) {
      const auto differs = std::ranges::mismatch(first, std::get<std::string>(key)).in1;
      shared = std::min(shared, static_cast<std::size_t>(differs - first.begin()));
    }
    for (std::size_t cut = shared; cut != 0 && cut + most_cuts > shared; --cut) {
      if (try_changing<std::string>([cut](std::string& bytes) { bytes.erase(0, cut); })) return;
    }
  }

  /// Makes the same edit to every key, over ever shorter stretches of bytes.
  template <class Edit>
  void for_each_stretch(Edit edit) {
    constexpr std::size_t most_places = 64;
    const auto longest = [this] { return longest_key_bytes(best_.keys, hunt_.spec()); };
    for (std::size_t size = std::bit_floor(longest()); size != 0; size /= 2) {
      const std::size_t step = size * (1 + longest() / size / most_places);
      for (std::size_t at = 0; at < longest();) {
        const std::string first = std::get<std::string>(best_.keys[0]);
        if (!try_changing<std::string>([&](std::string& bytes) { edit(bytes, first, at, size); })) at += step;
      }
    }
  }

  search& hunt_;
  event best_;
  evidence seen_;
  std::size_t draws_ = 0;
  double allowance_ = 3e8 * std::clamp(hunt_.depth(), 0.1, 4.0);
};

}  // namespace

void shrink_witness(search& hunt) {
  if (hunt.found()->happening.kind != event_kind::repeat) shrinker(hunt).run();
}

}  // namespace kwise::check::detail
